#include "io/write/data/npy_writer.hpp"

#include <fmt/format.h>

#include <bit>
#include <ostream>

namespace sdckit::detail {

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
