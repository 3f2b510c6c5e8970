# Defines CeresHeaders::CeresHeaders: the header-only solver of Ceres Solver. Ceres's own CMake
# package would link its library, and with it BLAS and glog, whose loading takes longer than a small
# table does.
find_path(CERES_INCLUDE_DIR ceres/tiny_solver.h)

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(CeresHeaders REQUIRED_VARS CERES_INCLUDE_DIR)

if(CeresHeaders_FOUND AND NOT TARGET CeresHeaders::CeresHeaders)
  add_library(CeresHeaders::CeresHeaders INTERFACE IMPORTED)
  target_include_directories(CeresHeaders::CeresHeaders INTERFACE "${CERES_INCLUDE_DIR}")
endif()
