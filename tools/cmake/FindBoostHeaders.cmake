# Defines BoostHeaders::BoostHeaders. CMake has dropped its module for Boost, and Boost's own package
# comes only with the compiled libraries, which sdckit does not use.
find_path(Boost_INCLUDE_DIR boost/multiprecision/mpfr.hpp
  HINTS ${Boost_ROOT} ${BOOST_ROOT} ENV Boost_ROOT ENV BOOST_ROOT PATH_SUFFIXES include)
if(EXISTS "${Boost_INCLUDE_DIR}/boost/version.hpp")
  file(STRINGS "${Boost_INCLUDE_DIR}/boost/version.hpp" BoostHeaders_VERSION REGEX "^#define BOOST_LIB_VERSION ")
  string(REGEX REPLACE ".*\"([0-9]+)_([0-9]+).*" "\\1.\\2" BoostHeaders_VERSION "${BoostHeaders_VERSION}")
endif()

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(BoostHeaders REQUIRED_VARS Boost_INCLUDE_DIR BoostHeaders_VERSION)

if(BoostHeaders_FOUND AND NOT TARGET BoostHeaders::BoostHeaders)
  add_library(BoostHeaders::BoostHeaders INTERFACE IMPORTED)
  target_include_directories(BoostHeaders::BoostHeaders INTERFACE "${Boost_INCLUDE_DIR}")
endif()
