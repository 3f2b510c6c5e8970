// Which --label belongs to which method.
#pragma once

#include <map>

#include "app/method_options.hpp"
#include "io/record.hpp"
#include "io/write/plot/figure.hpp"

namespace sdckit::app {

/// Labels come one for each preconditioner or tableau that the options name, in the order -p, its
/// file, --rk, its file, --compare. Or they come one for each method that is drawn.
class Labeller {
 public:
  /// For a picture without methods, which takes no labels.
  Labeller() = default;
  /// `compared` holds the names of further tableaux. With `joins_sizes`, methods that differ in M
  /// alone make one curve, and so count as one.
  explicit Labeller(const MethodOptions& options, Words compared = {}, bool joins_sizes = false);

  /// In the order in which they are drawn.
  void add(const Method& method, const MethodInfo& info);

  /// One for each method, or none for no labels. Throws InputError when their number is wrong.
  MethodLabels assign(const Words& labels) const;
  /// For each result, the label of its method, or an empty text.
  Words labels_of(const Records& results, const Words& labels) const;

 private:
  struct Entry {
    int name_index;
    int curve_index;
    /// As method_label() gives it.
    std::string method;
  };

  /// An empty name stands for a file, or for the default.
  Words preconds_;
  Words tableaux_;
  bool joins_sizes_ = false;
  /// The index of each curve, by a text that describes it.
  std::map<std::string, int> curves_;
  std::vector<Entry> entries_;
};

/// Throws InputError for a label that is empty, too long or not UTF-8.
Words parse_labels(const Parameter& parameter);

}  // namespace sdckit::app
