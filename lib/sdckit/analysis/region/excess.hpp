#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <mutex>
#include <unordered_map>

#include "sdckit/analysis/region/surface_function.hpp"

namespace sdckit::detail {

/// The height above a level, which is positive where a point counts as above it. Each point and its
/// mirror image are evaluated once, for all threads.
class Excess {
 public:
  Excess(const Landscape& landscape, double level) : landscape_(landscape), level_(level) {}

  double operator()(Point z) const {
    if (landscape_.is_mirrored()) z.imag(std::abs(z.imag()));
    if (landscape_.is_cheap()) return evaluate(z);
    const Key key(z.real() + 0.0, z.imag() + 0.0);
    Shelf& shelf = shelves_[(PairHash()(key) >> 40) % shelves_.size()];
    std::unique_lock lock(shelf.mutex);
    if (const auto known = shelf.values.find(key); known != shelf.values.end())
      return known->second;
    lock.unlock();
    const double value = evaluate(z);
    lock.lock();
    return shelf.values[key] = value;
  }

 private:
  double evaluate(Point z) const {
    return std::clamp(landscape_.rough_height(z, level_) - level_, -1e3, 1e3) - height_noise;
  }

  using Key = std::pair<double, double>;
  /// The low bits of points of a lattice are all zero.
  struct PairHash {
    std::size_t operator()(const Key& key) const {
      const auto mix = [](std::uint64_t bits) { return (bits ^ bits >> 29) * 0x9e3779b97f4a7c15; };
      return mix(mix(mix(std::bit_cast<std::uint64_t>(key.first)) ^
                     std::bit_cast<std::uint64_t>(key.second))) >>
             8;
    }
  };
  struct Shelf {
    std::mutex mutex;
    std::unordered_map<Key, double, PairHash> values;
  };

  const Landscape& landscape_;
  double level_;
  /// So many that threads seldom meet at one.
  mutable std::array<Shelf, 64> shelves_;
};

}  // namespace sdckit::detail
