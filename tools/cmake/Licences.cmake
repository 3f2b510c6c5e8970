# Gathers, in licenses/ of the build folder, the notices of the libraries that are compiled into
# sdckit, from where Debian keeps them. All others are linked dynamically.
set(notices
  "boost=libboost${Boost_VERSION_MAJOR}.${Boost_VERSION_MINOR}-dev" ceres=libceres-dev
  cli11=libcli11-dev eigen=libeigen3-dev nlohmann-json=nlohmann-json3-dev)
if(SDCKIT_PYTHON)
  list(APPEND notices pybind11=pybind11-dev)
endif()
foreach(notice IN LISTS notices)
  string(REPLACE "=" ";" notice "${notice}")
  list(GET notice 0 name)
  list(GET notice 1 package)
  if(EXISTS "/usr/share/doc/${package}/copyright")
    configure_file("/usr/share/doc/${package}/copyright" "licenses/${name}.txt" COPYONLY)
  else()
    message(STATUS "sdckit: found no licence of ${name}; add it before you pass on a package")
  endif()
endforeach()
file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/licenses")
