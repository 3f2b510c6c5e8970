#include "io/write/data/point_csv_writer.hpp"

#include <fmt/format.h>

#include <ostream>

#include "io/write/data/csv_writer.hpp"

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

}  // namespace sdckit::detail
