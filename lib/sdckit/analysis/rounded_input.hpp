// A method whose numbers were rounded, and the methods around it that the user may have meant.
//
// Balls carried through the analysis would forget that their errors come from the same few entries,
// and after some dozen stages contain anything. So each entry is moved by its radius in turn, and
// the radius of a result is the sum of its changes. That is exact to first order.
#pragma once

#include <functional>
#include <map>
#include <optional>

#include "sdckit/input_rounding.hpp"
#include "sdckit/method/scheme.hpp"
#include "sdckit/number/text/printed_digits.hpp"

namespace sdckit::detail {

/// One value for each of RoundedInput::schemes(), or for the first few of them.
using Samples = Reals;

/// Entry `index` of each list; 0 where a list is shorter.
Samples samples_at(const std::vector<Reals>& lists, int index);

class RoundedInput {
 public:
  /// `nullopt` when all input is exact.
  static std::optional<RoundedInput> of(const Method& method, const MethodInfo& info);

  /// First the centre: the input without its padding, and with noise beside 0 and a last node
  /// beside 1 taken as that. Then its neighbours. Equal entries move together.
  const std::vector<Scheme>& schemes() const { return schemes_; }
  const Scheme& centre() const { return schemes_[0]; }
  const Method& method() const { return methods_[0]; }
  const std::string& assumed() const { return about_.assumed; }
  int digits() const { return about_.digits; }
  /// Whether each rounded entry has this many digits, or as many decimal places as the largest of
  /// its table has with that many.
  bool has_digits(int count) const;
  bool has_rounded_nodes() const { return has_rounded_nodes_; }
  /// The same input with up to eight times the neighbours, where entries share them. Its allowance
  /// is sharper, and slower. Not for the results of embedded() and part().
  std::optional<RoundedInput> with_more_neighbours() const;
  /// The centre, moved towards each neighbour by a share from −1 to 1 of the way. `nullopt` when
  /// that is no method. Not for the results of embedded() and part().
  std::optional<Scheme> member(const std::vector<double>& shares) const;
  /// The same input, with the embedded weights of its tableau in place of b.
  RoundedInput embedded() const;
  /// The same input, for the implicit part of an IMEX method (0) or the explicit one (1).
  RoundedInput part(int index) const;

  /// How far rounding may move the value.
  Real allowance(const Samples& samples) const;
  bool may_vanish(const Samples& samples) const;
  /// A precision that resolves the radii, given one that suits exact input.
  Bits bits(Bits for_exact_input) const { return for_exact_input + 7L * about_.digits; }
  /// Whether two results differ by more than rounding moves a well-conditioned one.
  bool differ(const Number& given, const Number& intended) const;

  /// Calls `analyse`, which says whether rounding changes its results, and fills in `about`.
  void report(InputRounding& about, const std::function<bool()>& analyse) const;

 private:
  void add(const Method& method);

  /// For the nodes, the preconditioner and the tableau: how far to move each of some values.
  using Shifts = std::vector<std::map<Rational, Rational>>;

  Method moved(const Shifts& shifts) const;
  /// Replaces all schemes by the centre and at most so many neighbours.
  void make_schemes(int most_neighbours);

  /// The input as it is printed, its digits, and the shifts that give each neighbour.
  Method printed_method_;
  std::vector<PrintedDigits> printed_;
  std::vector<Shifts> neighbours_;
  /// The distinct rounded entries, each with the index of its part in Shifts.
  std::vector<std::pair<int, PrintedNumber>> free_;
  std::vector<Method> methods_;
  std::vector<Scheme> schemes_;
  /// Makes up for the changes that cancel when entries share a neighbour.
  Rational scale_ = 1;
  InputRounding about_;
  bool has_rounded_nodes_ = false;
  bool moves_last_node_ = false;
};

/// The midpoint in the format. `nullopt` means infinity.
Number approx_size(const std::optional<Real>& value, const NumberFormat& format);

/// Whether rounding moves a size too far for the first-order allowance to say anything about it.
bool is_beyond_first_order(const Real& allowance, const Real& size);

}  // namespace sdckit::detail
