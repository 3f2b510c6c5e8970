// The pens of the methods in a picture. They do not depend on the order of the methods.
#pragma once

#include <map>

#include "io/write/plot/results/method_names.hpp"

namespace sdckit::detail {

/// The pen of a preconditioner or a tableau, by its name alone.
Pen usual_pen(const std::string& name);

/// Each name has its usual pen, unless another name in the picture would look the same in grey.
/// Where a name has several curves in a panel, such as one for each K, markers tell those apart.
class MethodStyles {
 public:
  /// The labels hold the `labelled` traits.
  MethodStyles(const NamedMethods& methods, Traits labelled);

  /// Without points. A `curve` that is alone in its picture needs no markers, and becomes a `line`.
  Series series(const NamedMethod& method, Series::Style style) const;

 private:
  std::string variant_of(const MethodInfo& method) const;
  void number_variants(const NamedMethods& methods);

  Traits labelled_;
  /// By the name without its sweeps.
  std::map<std::string, Pen> pens_;
  /// The number of each variant's marker. Empty when there is only one.
  std::map<std::string, int> variants_;
};

}  // namespace sdckit::detail
