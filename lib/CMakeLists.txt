file(GLOB sources CONFIGURE_DEPENDS sdckit/*/*.cpp)
add_library(sdckit STATIC ${sources})
add_library(sdckit::sdckit ALIAS sdckit)
set_target_properties(sdckit PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_compile_features(sdckit PUBLIC cxx_std_20)
target_include_directories(sdckit PUBLIC
  "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>" "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
target_link_libraries(sdckit
  PUBLIC Eigen3::Eigen
  PRIVATE Arb::Arb Ceres::ceres NLopt::nlopt fmt::fmt nlohmann_json::nlohmann_json OpenMP::OpenMP_CXX)

target_precompile_headers(sdckit PRIVATE ${SDCKIT_COMMON_HEADERS})
