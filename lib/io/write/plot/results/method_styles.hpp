// The labels and pens of the methods in a picture.
#pragma once

#include <set>

#include "io/write/plot/figure.hpp"
#include "sdckit/method.hpp"
#include "sdckit/support/words.hpp"

namespace sdckit::detail {

/// What tells methods apart. `name` is the preconditioner or the tableau.
enum class Trait { name, family, nodes, sweeps };
using Traits = std::set<Trait>;
using MethodInfos = std::vector<MethodInfo>;

template <class Report>
MethodInfos methods_of(const std::vector<Report>& reports) {
  MethodInfos methods;
  methods.reserve(reports.size());
  for (const Report& report : reports) methods.push_back(report.method);
  return methods;
}

/// Such as "lu, M = 4".
std::string trait_text(const MethodInfo& method, const Traits& traits);
Traits varying_traits(const MethodInfos& methods);
/// The text of the traits that do not vary.
std::string shared_text(const MethodInfos& methods);

/// A well-known method has one colour in every picture. Its variants differ in dash and marker.
class MethodStyles {
 public:
  /// The labels hold the `labelled` traits.
  MethodStyles(const MethodInfos& methods, Traits labelled);

  /// Without points.
  Series series(const MethodInfo& method, Series::Style style) const;

 private:
  std::string variant_of(const MethodInfo& method) const;

  Traits labelled_;
  Words names_;
  /// For each of the names.
  Words colours_;
  Words variants_;
};

/// The index of the word, which is added if it is new.
int index_in(Words& list, const std::string& word);

}  // namespace sdckit::detail
