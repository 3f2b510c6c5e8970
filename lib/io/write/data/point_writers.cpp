// CSV with a row per point of the complex plane.
#include "io/write/data/writers.hpp"

#include <fmt/format.h>

#include <bit>
#include <ostream>

namespace sdckit::detail {

void write_csv_points(std::ostream& out, const std::vector<ContourReport>& contours) {
  out << csv_method_header << "curve,closed,re,im\n";
  for (const ContourReport& contour : contours) {
    const std::string method = csv_method_cells(method_record(contour.method));
    int count = 0;
    for (const Curve& curve : contour.curves) {
      ++count;
      for (const auto z : curve.points)
        out << method << fmt::format("{},{},{},{}\n", count, curve.closed, z.real(), z.imag());
    }
  }
}

void write_csv_points(std::ostream& out, const std::vector<GridReport>& grids) {
  out << (grids.size() > 1 ? csv_method_header : "") << "re,im,value\n";
  for (const GridReport& grid : grids) {
    const std::string method = grids.size() > 1 ? csv_method_cells(method_record(grid.method)) : "";
    auto value = grid.values.begin();
    for (const double im : grid.im) {
      const std::string middle = fmt::format(",{},", im);
      for (const double re : grid.re)
        out << fmt::format("{}{}{}{}\n", method, re, middle, *value++);
    }
  }
}

void write_npy(std::ostream& out, const std::vector<GridReport>& grids) {
  using namespace std::string_view_literals;
  std::string header =
      fmt::format("{{'descr': '{}f8', 'fortran_order': False, 'shape': ({}{}, {}), }}",
                  std::endian::native == std::endian::little ? '<' : '>',
                  grids.size() > 1 ? fmt::format("{}, ", grids.size()) : "", grids[0].im.size(),
                  grids[0].re.size());
  // With the ten bytes before it, the header fills 128.
  header.resize(117, ' ');
  out << "\x93NUMPY\x01\x00\x76\x00"sv << header << '\n';
  for (const GridReport& grid : grids) {
    out.write(reinterpret_cast<const char*>(grid.values.data()),
              static_cast<std::streamsize>(grid.values.size() * sizeof(double)));
  }
}

}  // namespace sdckit::detail
