# `verify --paper` reads this file's text from the program, so that it needs no installed data.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS sdckit/input/paper_claims.csv)
file(READ sdckit/input/paper_claims.csv claims)
file(CONFIGURE OUTPUT paper_claims.inc CONTENT "R\"csv(@claims@)csv\"\n" @ONLY)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS sdckit/*.cpp)
add_library(sdckit STATIC ${sources})
add_library(sdckit::sdckit ALIAS sdckit)
set_target_properties(sdckit PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_compile_features(sdckit PUBLIC cxx_std_20)
target_include_directories(sdckit PUBLIC
  "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>" "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
target_include_directories(sdckit PRIVATE "${CMAKE_CURRENT_BINARY_DIR}")
target_link_libraries(sdckit
  PUBLIC Eigen3::Eigen
  PRIVATE Arb::Arb NLopt::nlopt fmt::fmt OpenMP::OpenMP_CXX
    $<BUILD_INTERFACE:Boost::headers> $<BUILD_INTERFACE:CeresHeaders::CeresHeaders>
    $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)

# Under the sanitizers Clang inlines little, and the linker then picks copies without optimisation.
set(test_level -O1)
if(SDCKIT_SANITIZE AND CMAKE_CXX_COMPILER_ID MATCHES Clang)
  list(APPEND test_level -mllvm -inline-threshold=1000)
endif()
# These loops need the vectoriser, and are too slow for the tests without any optimisation.
set_source_files_properties(sdckit/experiment/runs_builtin.cpp sdckit/design/screen/approx_ray.cpp
  sdckit/design/screen/approx_order.cpp sdckit/method/approx_sweeps.cpp sdckit/number/roots/approx_radius.cpp
  sdckit/analysis/imex/bernstein.cpp sdckit/design/gradient/model_sweeps.cpp sdckit/design/gradient/error_model.cpp
  sdckit/design/gradient/stability_samples.cpp sdckit/experiment/runs_stiff.cpp
  sdckit/analysis/stability/factored_modulus.cpp sdckit/analysis/spectrum/zero_free_patch.cpp
  PROPERTIES COMPILE_OPTIONS "$<IF:${SDCKIT_IS_RELEASE},-O3,${test_level}>" SKIP_PRECOMPILE_HEADERS ON)
# This one spends its time inside MPFR, and optimising Boost takes longer than it saves.
set_source_files_properties(sdckit/experiment/runs_mpfr.cpp PROPERTIES
  COMPILE_OPTIONS $<${SDCKIT_IS_RELEASE}:-O1> SKIP_PRECOMPILE_HEADERS ON)
# Without optimisation, a pragma of fmt in the precompiled header breaks Eigen's intrinsics in GCC.
set_source_files_properties(sdckit/optimise/least_squares.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
file(GLOB readers RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" sdckit/input/*.cpp)
list(TRANSFORM readers REPLACE "\\.cpp$" "")
sdckit_guide_fuzzer(${readers} sdckit/number/parse sdckit/number/text/expression
  sdckit/analysis/claims/statement sdckit/method/chain sdckit/method/registry)

target_precompile_headers(sdckit PRIVATE ${SDCKIT_COMMON_HEADERS})
