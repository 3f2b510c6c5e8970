#pragma once

#include <optional>
#include <string_view>

#include "sdckit/analysis/fields/quantity.hpp"

namespace sdckit::detail {

/// What a claim says of its quantity: that it lies in a range, or is infinite.
class Statement {
 public:
  /// Throws InputError when the text is malformed or does not suit the type.
  Statement(std::string_view claimed, Quantity::Type type);

  /// −1 when the value is too small, 1 when it is too large, and 0 when the statement holds.
  /// The measurement must not be absent.
  int side(const Measurement& measurement, Decider& decider) const;
  /// Whether it holds for some value of the ball, or below an undecided one.
  bool is_possible(const Measurement& measurement) const;
  /// Of several right values, one for which the statement holds, or else the first.
  Measurement choose(Measurement measurement, Decider& decider) const;
  /// The value that it names, unless it is a bound.
  const std::optional<Rational>& value() const { return value_; }
  bool is_infinite() const { return is_infinite_; }
  /// Whether it holds for all values from some point on.
  bool is_unbounded() const { return !high_ && !is_infinite_; }

 private:
  std::optional<Rational> value_;
  std::optional<Rational> low_;
  std::optional<Rational> high_;
  bool is_strict_ = false;
  bool is_infinite_ = false;
};

}  // namespace sdckit::detail
