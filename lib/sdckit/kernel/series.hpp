// The sweep on the terms of a series, in powers of z or over trees. The slopes of a term come from
// the stages of lower terms alone, so nothing is solved, whatever the shape of Q_Δ. The sweeps must
// store their `rest`.
#pragma once

#include "sdckit/kernel/step.hpp"

namespace sdckit::detail {

/// Row m of one term of the stages, from that term of the old and the new slopes.
template <class Value>
Value stage_term(const SweepPart<Value>& part, int m, const Value* old_slopes,
                 const Value* slopes) {
  Value sum = row_product(part.rest, part.size, m, old_slopes);
  part.add_row(sum, m, slopes, part.size);
  return sum;
}

/// The Taylor series of the stages on u′ = λ_I·u + λ_E·u with u₀ = 1, in Real or in double.
template <class Value>
class StageSeries {
 public:
  /// The start, whose stages are `ones`. It keeps the terms z_I^j·z_E^k with j + k ≤ `degree` and
  /// k < `width`.
  StageSeries(const std::vector<Value>& ones, int degree, int width = 1)
      : size_(length(ones)), degree_(degree), width_(width), terms_(offset(degree + 1, 0)) {
    std::ranges::copy(ones, terms_.begin());
    old_ = terms_;
  }

  /// The stages that multiply z_I^j·z_E^k.
  std::span<const Value> term(int j, int k = 0) const {
    return std::span(terms_).subspan(offset(j, k), size_);
  }

  void sweep(const SplitSweep<Value>& matrices) {
    old_.swap(terms_);
    // The old slopes are most of the work, and their terms do not wait for one another.
    const auto integrate_old = [&](int j) {
      std::fill(terms_.begin() + std::max(offset(j, 0), size_), terms_.begin() + offset(j + 1, 0),
                Value());
      for_slopes(matrices, j, old_, [&](const auto& part, int m, const Value* slopes, Value& sum) {
        add_dot(sum, &part.rest[m * size_], slopes, size_);
      });
    };
    if constexpr (std::is_same_v<Value, double>) {
      for (int j = 0; j <= degree_; ++j) integrate_old(j);
    } else {
      precise_parallel_for(degree_ + 1, 1L * length(terms_) * size_, integrate_old);
    }
    for (int j = 0; j <= degree_; ++j) {
      for_slopes(matrices, j, terms_, [](const auto& part, int m, const Value* slopes, Value& sum) {
        part.add_row(sum, m, slopes, part.size);
      });
    }
  }

 private:
  int offset(int j, int k) const { return (j * width_ + k) * size_; }

  /// Calls add(part, m, slopes, sum) for row m of each term with z_I^j. The slopes of a part are
  /// the stages of the term that has one power less of its z.
  template <class Add>
  void for_slopes(const SplitSweep<Value>& matrices, int j, const std::vector<Value>& stages,
                  Add add) {
    for (int k = 0; k < width_ && j + k <= degree_; ++k) {
      Value* sums = &terms_[offset(j, k)];
      for (int m = 0; m < size_; ++m) {
        if (j > 0) add(matrices.implicit_part, m, &stages[offset(j - 1, k)], sums[m]);
        if (k > 0) add(matrices.explicit_part, m, &stages[offset(j, k - 1)], sums[m]);
      }
    }
  }

  int size_;
  int degree_;
  int width_;
  std::vector<Value> terms_;
  std::vector<Value> old_;
};

}  // namespace sdckit::detail
