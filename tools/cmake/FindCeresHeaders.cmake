# Defines CeresHeaders::CeresHeaders: the header-only solver of Ceres Solver. Ceres's own CMake
# package would link its library, and with it BLAS and glog, whose loading takes longer than a small
# table does. A machine without the header gets it into the build folder.
set(fetched "${PROJECT_BINARY_DIR}/ceres")
# The package that an earlier configuration found may have been removed since.
if(NOT EXISTS "${CERES_INCLUDE_DIR}/ceres/tiny_solver.h")
  unset(CERES_INCLUDE_DIR CACHE)
endif()
find_path(CERES_INCLUDE_DIR ceres/tiny_solver.h
  PATHS "${fetched}/include" "${PROJECT_SOURCE_DIR}/build/ceres/include")
if(NOT CERES_INCLUDE_DIR)
  execute_process(COMMAND bash "${CMAKE_CURRENT_LIST_DIR}/../setup/ceres-header" "${fetched}")
  find_path(CERES_INCLUDE_DIR ceres/tiny_solver.h PATHS "${fetched}/include" NO_CMAKE_FIND_ROOT_PATH)
endif()

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(CeresHeaders REQUIRED_VARS CERES_INCLUDE_DIR)

if(CeresHeaders_FOUND AND NOT TARGET CeresHeaders::CeresHeaders)
  add_library(CeresHeaders::CeresHeaders INTERFACE IMPORTED)
  target_include_directories(CeresHeaders::CeresHeaders INTERFACE "${CERES_INCLUDE_DIR}")
endif()
