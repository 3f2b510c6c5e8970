cmake_minimum_required(VERSION 3.22)
project(sdckit VERSION 0.1.0 LANGUAGES CXX
  DESCRIPTION "Correctly rounded coefficients and proved analysis for parallel SDC")

option(SDCKIT_TESTS "Build the tests and benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(SDCKIT_WERROR "Treat compiler warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
# The time goes into Arb and GMP, so -O3 would only slow the build down.
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow $<$<BOOL:${SDCKIT_WERROR}>:-Werror>)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  # False alarms inside std::string: GCC bug 105651.
  add_compile_options(-Wno-restrict -Wno-stringop-overflow -Wno-stringop-overread -Wno-array-bounds)
endif()
list(APPEND CMAKE_MODULE_PATH "${PROJECT_SOURCE_DIR}/cmake")

include(GNUInstallDirs)
find_package(OpenMP REQUIRED)
find_package(Arb REQUIRED)
find_package(Boost REQUIRED)
find_package(Ceres REQUIRED)
find_package(Eigen3 REQUIRED)
find_package(NLopt REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(CLI11 REQUIRED)

set(SDCKIT_COMMON_HEADERS <algorithm> <cmath> <complex> <functional> <map> <memory> <optional>
  <ostream> <string> <variant> <vector> <fmt/core.h> "${PROJECT_SOURCE_DIR}/lib/sdckit/number/flint.hpp")

add_subdirectory(lib)
add_subdirectory(tools)
if(SDCKIT_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
