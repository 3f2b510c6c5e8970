// NumPy's binary format, versions 1 to 3.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <cstring>

#include "io/read/input_limits.hpp"
#include "io/read/spectrum/formats.hpp"

namespace sdckit::detail {
namespace {

/// The text after "key:" in the header, a Python dictionary without its spaces and quotes.
std::string_view header_value(std::string_view header, const std::string& key) {
  const auto found = header.rfind(key + ":");
  if (found == std::string_view::npos)
    throw InputError("the header of the .npy file has no " + key);
  return header.substr(found + key.size() + 1);
}

template <class Stored>
Stored stored_at(const char* bytes, bool is_swapped) {
  std::array<char, sizeof(Stored)> copy{};
  std::memcpy(copy.data(), bytes, copy.size());
  if (is_swapped) std::ranges::reverse(copy);
  Stored value;
  std::memcpy(&value, copy.data(), copy.size());
  return value;
}

template <class Stored>
double number_at(const char* bytes, bool is_swapped) {
  return static_cast<double>(stored_at<Stored>(bytes, is_swapped));
}

/// IEEE's binary16 has a sign, 5 bits of exponent and 10 of fraction.
double half_at(const char* bytes, bool is_swapped) {
  const int bits = stored_at<std::uint16_t>(bytes, is_swapped);
  const int exponent = bits >> 10 & 31;
  const int fraction = bits & 1023;
  double size = std::ldexp(exponent == 0 ? 2 * fraction : 1024 + fraction, exponent - 25);
  if (exponent == 31) size = fraction == 0 ? HUGE_VAL : std::nan("");
  return bits >> 15 == 0 ? size : -size;
}

struct NpyType {
  /// All that numpy.dtype() takes for it, and for the complex type of two such parts.
  std::string_view names;
  std::string_view complex_names;
  int bytes;
  double (*read)(const char*, bool);
};

constexpr std::array<NpyType, 12> npy_types{
    {{"f8 d float64 double float", "c16 D complex128 cdouble complex", 8, number_at<double>},
     {"f4 f float32 single", "c8 F complex64 csingle", 4, number_at<float>},
     {"f2 e float16 half", "", 2, half_at},
     {"f16 g float128 longdouble", "c32 G complex256 clongdouble", sizeof(long double),
      number_at<long double>},
     {"i1 b int8 byte", "", 1, number_at<std::int8_t>},
     {"i2 h int16 short", "", 2, number_at<std::int16_t>},
     {"i4 i int32 intc", "", 4, number_at<std::int32_t>},
     {"i8 l q int64 int longlong", "", 8, number_at<std::int64_t>},
     {"u1 B uint8 ubyte b1 ? bool", "", 1, number_at<std::uint8_t>},
     {"u2 H uint16 ushort", "", 2, number_at<std::uint16_t>},
     {"u4 I uint32 uintc", "", 4, number_at<std::uint32_t>},
     {"u8 L Q uint64 uint ulonglong", "", 8, number_at<std::uint64_t>}}};

const NpyType& npy_type(std::string_view name) {
  for (const NpyType& type : npy_types) {
    if (is_among(name, type.names) || is_among(name, type.complex_names)) return type;
  }
  if (name == "O")
    throw InputError(
        "the .npy file holds a Python object; write a sparse matrix with "
        "scipy.io.mmwrite('A.mtx', A)");
  throw InputError(
      fmt::format("the .npy file has the type {}; save it as float64 or complex128", quote(name)));
}

/// Removes all that comes before the data, and returns the header as header_value() takes it.
std::string take_header(std::string_view& bytes) {
  constexpr std::size_t version_at = 6;
  constexpr std::size_t length_at = 8;
  const std::size_t start = length_at + (bytes.substr(version_at).starts_with('\1') ? 2 : 4);
  std::size_t size = 0;
  for (std::size_t i = std::min(start, bytes.size()); i > length_at; --i)
    size = size << 8 | static_cast<unsigned char>(bytes[i - 1]);
  if (start + size > bytes.size()) throw InputError("the .npy file ends in its header");
  std::string header(bytes.substr(start, size));
  std::erase_if(header, [](char c) { return c <= ' ' || c == '"' || c == '\''; });
  bytes.remove_prefix(start + size);
  return header;
}

}  // namespace

std::optional<NpyArray> read_npy(std::string_view bytes) {
  if (!bytes.starts_with("\x93NUMPY")) return std::nullopt;
  const std::string header = take_header(bytes);
  std::string_view name = header_value(header, "descr");
  name = name.substr(0, name.find_first_of(",}"));
  const bool is_swapped = name.starts_with(std::endian::native == std::endian::big ? '<' : '>');
  if (name.find_first_of("<>=|") == 0) name.remove_prefix(1);
  const NpyType& type = npy_type(name);
  NpyArray array{{}, {}, is_among(name, type.complex_names)};
  const std::string_view shape = header_value(header, "shape");
  long long count = 1;
  for (std::string extent : split(shape.substr(0, shape.find(')')), ',')) {
    // Python 2 wrote (5L,).
    std::erase_if(extent, [](char c) { return c == '(' || c == 'L'; });
    if (extent.empty()) continue;
    array.shape.push_back(parse_integer("an extent of the array", extent, 0, spectrum_cell_limit));
    require_range("the number of entries", count *= array.shape.back(), 0, spectrum_cell_limit);
  }
  const int stride = array.is_complex ? 2 * type.bytes : type.bytes;
  if (std::ssize(bytes) < count * stride) throw InputError("the .npy file is cut short");
  if (std::ssize(bytes) > count * stride)
    throw InputError("the .npy file goes on after its array; save one array in a file");
  const bool is_by_columns =
      array.shape.size() == 2 && header_value(header, "fortran_order").starts_with("True");
  array.values.resize(count);
  for (long long i = 0; i < count; ++i) {
    const char* stored = bytes.data() + i * stride;
    const std::complex value(type.read(stored, is_swapped),
                             array.is_complex ? type.read(stored + type.bytes, is_swapped) : 0);
    const long long place =
        is_by_columns ? i % array.shape[0] * array.shape[1] + i / array.shape[0] : i;
    if (std::isnan(value.real() + value.imag()) && !std::isinf(std::abs(value)))
      throw InputError(fmt::format("entry {} is NaN", place + 1));
    array.values[place] = value;
  }
  return array;
}

}  // namespace sdckit::detail
