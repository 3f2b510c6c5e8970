set(python ${Python_EXECUTABLE})
include(PythonWithNumPy)
if(python)
  set(Python_EXECUTABLE "${python}")
endif()
find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 2.10 REQUIRED)
sdckit_gather_licence(pybind11 "${pybind11_DIR}" pybind11 pybind11-dev)

set(package "${PROJECT_BINARY_DIR}/python/sdckit")
pybind11_add_module(sdckit_python NO_EXTRAS module.cpp to_python.cpp worker.cpp)
target_link_libraries(sdckit_python PRIVATE sdckit_app)
target_compile_definitions(sdckit_python PRIVATE SDCKIT_VERSION="${PROJECT_VERSION}")
if(CMAKE_SYSTEM_NAME STREQUAL Linux)
  # Another extension may hold another version of sdckit, or of Eigen.
  target_link_options(sdckit_python PRIVATE LINKER:--exclude-libs,ALL)
endif()
set_target_properties(sdckit_python PROPERTIES OUTPUT_NAME _native LIBRARY_OUTPUT_DIRECTORY "${package}")

file(GLOB files CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}/sdckit"
  sdckit/*.py sdckit/*.pyi sdckit/py.typed)
file(MAKE_DIRECTORY "${package}")
# Links, so that an edit takes effect at once, also after `pip install -e`.
foreach(file IN LISTS files)
  file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}/sdckit/${file}" "${package}/${file}" COPY_ON_ERROR SYMBOLIC)
endforeach()

# The types of the verbs and their results come from the module itself.
if(NOT CMAKE_CROSSCOMPILING)
  add_custom_command(TARGET sdckit_python POST_BUILD BYPRODUCTS "${package}/__init__.pyi"
    COMMAND Python::Interpreter -B "${PROJECT_SOURCE_DIR}/tools/packaging/python_stub.py" "${package}")
endif()
