// How `verify` measures a quantity that a claim is about.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "sdckit/analysis/iteration_matrix.hpp"
#include "sdckit/analysis/rounded_input.hpp"
#include "sdckit/claims.hpp"

namespace sdckit::detail {

struct Measurement {
  enum class Kind { finite, at_least, infinite, absent };
  Kind kind = Kind::absent;
  /// 1 or 0 for a truth value.
  Real value{};
  /// For a quantity with several right values: the others, or that each from 0 up is right.
  std::vector<Measurement> ties{};
  bool is_any = false;
  /// The digits of rounded input cannot tell the value, and this is only an upper bound on it.
  bool is_undecided = false;
};

inline Measurement measured(Real value) { return {Measurement::Kind::finite, std::move(value)}; }
inline Measurement measured_truth(bool holds) { return measured(holds ? 1 : 0); }
/// `nullopt` means infinity.
inline Measurement measured_size(const std::optional<Real>& value) {
  return value ? measured(*value) : Measurement{Measurement::Kind::infinite};
}
/// `nullopt` means that the quantity does not exist.
inline Measurement measured_if_any(const std::optional<Real>& value) {
  return value ? measured(*value) : Measurement();
}

/// A value that is known to some digits only.
struct Enclosure {
  /// Rounded. `nullopt` when it does not exist, or the evidence is `undecided`.
  std::optional<Number> value;
  /// What is proved to lie below and above it. Absent where a proof failed.
  Measurement low{};
  Measurement high{};
  Evidence evidence = Evidence::proved;
  /// Why the value is missing, or only bounded. Otherwise empty.
  std::string reason{};
};

struct Quantity {
  enum class Type { truth, count, real };
  /// Which verb reports it; that sets the default K, the limits and the precision.
  enum class Source { spectrum, stability, order, convergence, other };

  /// The value for the method as it is given. A quantity has this, `enclose`, `of_table`
  /// or `of_report`.
  std::function<Measurement(const Method&, const Scheme&, Decider&)> measure{};
  /// The value for the method that rounded input stands for, where rounding makes it jump.
  std::function<Measurement(const RoundedInput&)> intended{};
  std::function<Enclosure(const Scheme&, const Rational& growth, int digits)> enclose{};
  /// For a quantity of a rounded table, its value in the format of the claim.
  std::function<Measurement(const Scheme&, Decider&, const NumberFormat&)> of_table{};
  /// Set for a spectral radius, whose noise in double precision is far above the rounding error.
  std::optional<Limit> radius_of{};
  bool needs_imex = false;
  /// Whether a small change of the input changes it little.
  bool is_continuous = false;
  /// Whether it is a largest value over a whole axis or half-plane.
  bool is_about_all_z = false;

  /// For a quantity that is read from a whole report.
  std::function<Enclosure(const Claim&)> of_report{};

  // These come from the field that the quantity belongs to.
  std::string name{};
  Type type = Type::real;
  Source source = Source::spectrum;

  /// Checks the limits too.
  Scheme scheme(const Method& method) const;
  Bits starting_bits(const Scheme& scheme, const NumberFormat& format) const;
};

/// A quantity that is continuous in the input, and that `find` gives if it exists.
inline Quantity continuous(std::optional<Real> (*find)(const Scheme&)) {
  const auto measure = [=](auto&, const Scheme& scheme, auto&) {
    return measured_if_any(find(scheme));
  };
  return {.measure = measure, .is_continuous = true};
}

/// By any spelling. Throws InputError.
Quantity find_quantity(std::string_view name);

}  // namespace sdckit::detail
