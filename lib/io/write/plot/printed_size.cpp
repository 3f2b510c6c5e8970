#include "io/write/plot/printed_size.hpp"

#include <fmt/format.h>

#include <cmath>
#include <cstdint>

#include "sdckit/error.hpp"

namespace sdckit::detail {
namespace {

constexpr double metres_per_point = 0.0254 / 72;

std::string big_endian(std::uint32_t number) {
  std::string bytes;
  for (int shift = 24; shift >= 0; shift -= 8) bytes += static_cast<char>(number >> shift);
  return bytes;
}

/// The CRC-32 that ends each chunk of a PNG.
std::uint32_t chunk_checksum(const std::string& bytes) {
  std::uint32_t sum = ~0U;
  for (const char byte : bytes) {
    sum ^= static_cast<std::uint8_t>(byte);
    for (int bit = 0; bit < 8; ++bit) sum = (sum >> 1) ^ (sum % 2 * 0xEDB88320U);
  }
  return ~sum;
}

}  // namespace

std::string svg_of_size(std::string svg, std::complex<double> size) {
  // gnuplot writes the size in pixels between these two.
  const std::size_t start = svg.find("<svg");
  const std::size_t end = svg.find("viewBox", start);
  if (end == std::string::npos) throw InputError("gnuplot wrote no SVG");
  size *= 1000 * metres_per_point;
  return svg.replace(
      start, end - start,
      fmt::format(R"(<svg width="{:.5g}mm" height="{:.5g}mm" )", size.real(), size.imag()));
}

std::string png_of_width(std::string png, double width) {
  // The signature and the chunk IHDR, which starts with the width in pixels.
  constexpr int header_size = 33;
  constexpr int width_place = 16;
  if (png.size() < header_size || !png.starts_with("\x89PNG"))
    throw InputError("gnuplot wrote no PNG");
  double pixels = 0;
  for (int i = 0; i < 4; ++i)
    pixels = 256 * pixels + static_cast<std::uint8_t>(png[width_place + i]);
  const std::string per_metre = big_endian(std::lround(pixels / (width * metres_per_point)));
  const std::string chunk = "pHYs" + per_metre + per_metre + '\1';
  return png.insert(header_size,
                    big_endian(chunk.size() - 4) + chunk + big_endian(chunk_checksum(chunk)));
}

}  // namespace sdckit::detail
