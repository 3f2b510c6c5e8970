cmake_minimum_required(VERSION 3.22)
project(user CXX)
find_package(sdckit 0.2 REQUIRED COMPONENTS library sweep)

foreach(target program program_with_both_headers)
  add_executable(${target} program.cpp)
  target_link_libraries(${target} PRIVATE sdckit::sdckit sdckit::sweep)
endforeach()
target_compile_options(program_with_both_headers PRIVATE -include "${ALSO_INCLUDE}")
