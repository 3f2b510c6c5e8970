#pragma once

#include <functional>
#include <optional>
#include <string>

#include "sdckit/collocation/rule.hpp"
#include "sdckit/method.hpp"
#include "sdckit/number/text/printed_digits.hpp"

namespace sdckit::detail {

/// rational + √2·surd
struct SurdMatrix {
  RealMatrix rational;
  RealMatrix surd;
};

class RungeKutta final : public Rule {
 public:
  struct Stages {
    RealMatrix A;
    Reals b;
    Reals c;
    bool stiffly_accurate = false;
    std::optional<SurdMatrix> surd_form{};
  };

  /// `make` evaluates it at the working precision.
  RungeKutta(std::string name, std::function<Stages()> make);
  /// Throws InputError when the sizes disagree, or has_own_nodes() does.
  RungeKutta(const ButcherTableau& tableau, std::optional<int> input_digits);

  const std::string& name() const { return name_; }
  int size() const override { return stages().A.rows(); }
  const Reals& nodes() const override { return stages().c; }
  const Reals& weights() const override { return stages().b; }
  const RealMatrix& Q() const override { return stages().A; }
  int explicit_stages() const override;
  /// Whether b is the last row of A, so that the last stage is the result.
  bool is_stiffly_accurate() const { return stages().stiffly_accurate; }

  /// The exact form of an irrational A. Such a method is stiffly accurate.
  const std::optional<SurdMatrix>& surd_form() const { return stages().surd_form; }

 private:
  const Stages& stages() const { return stages_.get(make_); }

  std::string name_;
  std::function<Stages()> make_;
  PrecisionCache<Stages> stages_;
};

/// Its c is the row sums of A.
RungeKutta::Stages stages_of(const ButcherTableau& tableau);

bool has_embedded(const Method& method);

/// The method of a user's tableau, with its embedded weights in place of b.
Method embedded_method(const Method& method);

/// A, b and b_embedded, on which the method depends.
Numbers entries_of(const ButcherTableau& tableau);

class TableauSums {
 public:
  TableauSums(const ButcherTableau& tableau, std::optional<int> input_digits);

  /// Whether the sum of the entries is `target`, as far as their rounding can tell.
  bool sum_is(const Numbers& entries, const Number& target) const;
  /// The first row of A whose sum is not its entry of `c`, counted from 0.
  std::optional<int> first_mismatch(const Numbers& c) const;

 private:
  NumberMatrix A_;
  PrintedDigits printed_;
};

/// The sum of the entries, with enough digits to tell it from `other`.
std::string sum_text(const Numbers& entries, const Number& other);

/// Whether c differs from the row sums of A by design, as in Lobatto IIIB: the differences cancel
/// in the quadrature. Throws InputError for any other difference, which is a typo or a misreading.
bool has_own_nodes(const ButcherTableau& tableau, std::optional<int> input_digits);

}  // namespace sdckit::detail
