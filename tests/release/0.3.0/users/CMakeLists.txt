cmake_minimum_required(VERSION 3.22)
project(user CXX)
find_package(sdckit 0.3 REQUIRED COMPONENTS library sweep tables program)

add_executable(library library.cpp)
target_link_libraries(library PRIVATE sdckit::sdckit sdckit::sweep)

add_executable(sweeper sweeper.cpp)
target_include_directories(sweeper PRIVATE ../headers)
target_link_libraries(sweeper PRIVATE sdckit::sweep sdckit::tables)

add_executable(sweeper_anew sweeper.cpp)
target_link_libraries(sweeper_anew PRIVATE sdckit::sweep sdckit::tables)
sdckit_generate(TARGET sweeper_anew OUTPUT tables.hpp
  ARGS -M 2,3 --quad-type radau-right,lobatto -p min-sr-flex -p lu --with dense)
sdckit_generate(TARGET sweeper_anew OUTPUT imex.hpp ARGS -M 2 -p lu --explicit ee --namespace imex_tables)
