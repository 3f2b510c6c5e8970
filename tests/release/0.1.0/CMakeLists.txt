cmake_minimum_required(VERSION 3.22)
project(user CXX)
find_package(sdckit 0.1 REQUIRED COMPONENTS library sweep tables program)

foreach(target program program_with_both_headers)
  add_executable(${target} program.cpp)
  target_link_libraries(${target} PRIVATE sdckit::sdckit sdckit::sweep sdckit::tables)
endforeach()
# The new header comes first, so its definitions are used, and the old one must fit beside it.
target_compile_options(program_with_both_headers PRIVATE -include "${ALSO_INCLUDE}")
sdckit_generate(TARGET program OUTPUT generated.hpp ARGS --node-file files/nodes.txt
  DEPENDS files/nodes.txt)
