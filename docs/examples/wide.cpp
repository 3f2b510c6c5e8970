// Reads a table of many digits into a wide type, without passing through double.
//   sdckit coeffs -M 2 --digits 55 -o wide.hpp
#include "wide.hpp"

#include <boost/multiprecision/cpp_bin_float.hpp>
#include <iostream>

int main() try {
  using Table = sdc_tables::Table<2, sdc_tables::precond::min_sr_s>;
  std::cout.precision(40);
  std::cout << Table::diagonal(1)[1].as<boost::multiprecision::cpp_bin_float_50>() << '\n';
} catch (const std::exception& failure) {
  std::cerr << failure.what() << '\n';
  return 1;
}
