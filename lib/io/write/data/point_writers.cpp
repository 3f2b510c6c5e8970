// CSV with a row per point of the complex plane.
#include "io/write/data/writers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <ostream>

namespace sdckit::detail {

namespace {

void write_missing(std::ostream& out, const Records& missing, int empty_cells) {
  for (const Record& method : missing) {
    out << csv_method_cells(method) << std::string(empty_cells, ',')
        << csv_cell(field(method, "reason")) << '\n';
  }
}

bool leaves_out_curves(const ContourReport& contour) {
  return contour.omitted_islands > 0 || contour.whole_window;
}

std::string left_out_cells(const ContourReport& contour) {
  std::string window;
  if (const auto& box = contour.whole_window)
    window = fmt::format("{} {} {} {}", box->re_min, box->re_max, box->im_min, box->im_max);
  return fmt::format(",{},{}", contour.omitted_islands, window);
}

}  // namespace

void write_csv_points(std::ostream& out, const std::vector<ContourReport>& contours,
                      const Records& missing) {
  const bool has_marks = std::ranges::any_of(contours, leaves_out_curves);
  const std::string header =
      fmt::format("curve,closed,re,im{}{}", has_marks ? ",omitted_islands,whole_window" : "",
                  missing.empty() ? "" : ",reason");
  out << csv_method_header << header << '\n';
  for (const ContourReport& contour : contours) {
    const std::string method = csv_method_cells(method_record(contour.method));
    const std::string marks =
        (has_marks ? left_out_cells(contour) : "") + (missing.empty() ? "" : ",");
    int count = 0;
    for (const Curve& curve : contour.curves) {
      ++count;
      for (const auto z : curve.points)
        out << method
            << fmt::format("{},{},{},{}{}\n", count, curve.closed, z.real(), z.imag(), marks);
    }
    if (count == 0 && leaves_out_curves(contour)) out << method << ",,," << marks << '\n';
  }
  write_missing(out, missing, static_cast<int>(std::ranges::count(header, ',')));
}

void write_csv_points(std::ostream& out, const std::vector<GridReport>& grids,
                      const Records& missing) {
  const bool names_methods = grids.size() + missing.size() > 1;
  const std::string_view no_reason = missing.empty() ? "" : ",";
  out << (names_methods ? csv_method_header : "") << "re,im,value"
      << (missing.empty() ? "\n" : ",reason\n");
  for (const GridReport& grid : grids) {
    const std::string method = names_methods ? csv_method_cells(method_record(grid.method)) : "";
    auto value = grid.values.begin();
    for (const double im : grid.im) {
      const std::string middle = fmt::format(",{},", im);
      for (const double re : grid.re)
        out << fmt::format("{}{}{}{}{}\n", method, re, middle, *value++, no_reason);
    }
  }
  write_missing(out, missing, 3);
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
