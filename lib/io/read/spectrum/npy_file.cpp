// NumPy's binary format, versions 1 to 3.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <map>

#include "io/read/spectrum/spectrum_files.hpp"

namespace sdckit::detail {
namespace {

/// The text after 'key': in the header, which is a Python dictionary.
std::string_view value_of(std::string_view header, const std::string& key) {
  const auto found = header.find("'" + key + "':");
  if (found == std::string_view::npos)
    throw InputError("the header of the .npy file has no " + key);
  return trimmed(header.substr(found + key.size() + 3));
}

template <class Stored>
double number_at(const char* bytes, bool is_swapped) {
  std::array<char, sizeof(Stored)> copy{};
  std::memcpy(copy.data(), bytes, copy.size());
  if (is_swapped) std::ranges::reverse(copy);
  return static_cast<double>(std::bit_cast<Stored>(copy));
}

}  // namespace

std::optional<NpyArray> read_npy(std::string_view bytes) {
  if (!bytes.starts_with("\x93NUMPY")) return std::nullopt;
  const auto byte = [&](std::size_t i) -> std::size_t {
    return i < bytes.size() ? static_cast<unsigned char>(bytes[i]) : 0;
  };
  const std::size_t start = byte(6) == 1 ? 10 : 12;
  const std::size_t end =
      start + byte(8) + (byte(9) << 8) + (start == 10 ? 0 : (byte(10) << 16) + (byte(11) << 24));
  if (end > bytes.size()) throw InputError("the .npy file ends in its header");
  const std::string_view header = bytes.substr(start, end - start);
  const std::string_view described = value_of(header, "descr");
  const std::string_view type = described.substr(0, described.find('\'', 1))
                                    .substr(std::min<std::size_t>(1, described.size()));
  using Reader = std::pair<int, double (*)(const char*, bool)>;
  static const std::map<std::string_view, Reader> readers{
      {"f4", {4, number_at<float>}},        {"f8", {8, number_at<double>}},
      {"c8", {4, number_at<float>}},        {"c16", {8, number_at<double>}},
      {"i1", {1, number_at<std::int8_t>}},  {"i2", {2, number_at<std::int16_t>}},
      {"i4", {4, number_at<std::int32_t>}}, {"i8", {8, number_at<std::int64_t>}}};
  const auto reader = readers.find(type.substr(std::min<std::size_t>(1, type.size())));
  if (reader == readers.end()) {
    throw InputError(
        type == "|O"
            ? "the .npy file holds a Python object; write a sparse matrix with scipy.io.mmwrite"
            : fmt::format("the .npy file has the type {}; save it as float64 or complex128",
                          quote(type)));
  }
  NpyArray array{{}, {}, type[1] == 'c'};
  const std::string_view shape = value_of(header, "shape");
  long long count = 1;
  for (const std::string& extent :
       split(replaced(std::string(shape.substr(0, shape.find(')'))), "(", ""), ',')) {
    if (extent.empty()) continue;
    count *=
        array.shape.emplace_back(parse_integer("an extent of the array", extent, 0, 1'000'000'000));
    require_range("the number of entries", count, 0, limits::spectrum_bytes / 8);
  }
  const auto [width, number] = reader->second;
  const int stride = array.is_complex ? 2 * width : width;
  if (std::ssize(bytes) - static_cast<long long>(end) < count * stride)
    throw InputError("the .npy file is cut short");
  const bool is_swapped = (type[0] == '>') != (std::endian::native == std::endian::big);
  const bool is_by_columns =
      array.shape.size() == 2 && value_of(header, "fortran_order").starts_with("True");
  array.values.resize(count);
  for (long long i = 0; i < count; ++i) {
    const char* stored = bytes.data() + end + i * stride;
    const std::complex value(number(stored, is_swapped),
                             array.is_complex ? number(stored + width, is_swapped) : 0);
    const long long place =
        is_by_columns ? i % array.shape[0] * array.shape[1] + i / array.shape[0] : i;
    if (!std::isfinite(value.real()) || !std::isfinite(value.imag()))
      throw InputError(fmt::format("entry {} is NaN or infinite", place + 1));
    array.values[place] = value;
  }
  return array;
}

}  // namespace sdckit::detail
