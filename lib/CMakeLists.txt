# `verify --paper` reads this file's text from the program, so that it needs no installed data.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS sdckit/io/paper_claims.csv)
file(READ sdckit/io/paper_claims.csv claims)
file(CONFIGURE OUTPUT paper_claims.inc CONTENT "R\"csv(@claims@)csv\"\n" @ONLY)

file(GLOB sources CONFIGURE_DEPENDS sdckit/*/*.cpp)
add_library(sdckit STATIC ${sources})
add_library(sdckit::sdckit ALIAS sdckit)
set_target_properties(sdckit PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_compile_features(sdckit PUBLIC cxx_std_20)
target_include_directories(sdckit PUBLIC
  "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>" "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
target_include_directories(sdckit PRIVATE "${CMAKE_CURRENT_BINARY_DIR}")
target_link_libraries(sdckit
  PUBLIC Eigen3::Eigen
  PRIVATE Arb::Arb Ceres::ceres NLopt::nlopt fmt::fmt OpenMP::OpenMP_CXX
    $<BUILD_INTERFACE:Boost::headers> $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)

# The loops over grid points need the vectoriser. The others spend their time inside Boost, and
# optimising that takes longer than it saves.
set_source_files_properties(sdckit/experiment/runs_builtin.cpp PROPERTIES
  COMPILE_OPTIONS $<$<CONFIG:Release>:-O3> SKIP_PRECOMPILE_HEADERS ON)
set_source_files_properties(sdckit/experiment/runs_mpfr.cpp PROPERTIES
  COMPILE_OPTIONS $<$<CONFIG:Release>:-O1> SKIP_PRECOMPILE_HEADERS ON)

target_precompile_headers(sdckit PRIVATE ${SDCKIT_COMMON_HEADERS})
