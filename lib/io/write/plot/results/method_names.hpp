// What a picture calls its methods.
#pragma once

#include <set>

#include "io/write/plot/figure.hpp"
#include "sdckit/method.hpp"
#include "sdckit/support/words.hpp"

namespace sdckit::detail {

/// What tells methods apart. `name` is the preconditioner or the tableau.
enum class Trait { name, family, nodes, sweeps };
using Traits = std::set<Trait>;

struct NamedMethod {
  MethodInfo info;
  /// The user's label, or else a short name.
  MethodLabel label;
  bool has_own_label = false;

  /// Such as "lu, M = 4".
  std::string text(const Traits& traits) const;
};

using NamedMethods = std::vector<NamedMethod>;

NamedMethods named_methods(const std::vector<MethodInfo>& methods, const MethodLabels& labels);

template <class Report>
NamedMethods methods_of(const std::vector<Report>& reports, const MethodLabels& labels) {
  std::vector<MethodInfo> methods;
  methods.reserve(reports.size());
  for (const Report& report : reports) methods.push_back(report.method);
  return named_methods(methods, labels);
}

/// As NamedMethod::text(), with the name in full.
std::string trait_text(const MethodInfo& method, const Traits& traits);
/// A name that the user chose counts as varying, so that it shows even without a caption.
Traits varying_traits(const NamedMethods& methods);
/// The text of the traits that do not vary.
std::string shared_text(const NamedMethods& methods);

/// The preconditioner or the tableau. "tuned-5" with five sweeps is "tuned".
std::string name_without_sweeps(const MethodInfo& method);

/// The index of the word, which is added if it is new.
int index_in(Words& list, const std::string& word);

}  // namespace sdckit::detail
