#pragma once

#include <string>
#include <vector>

#include "app/parameter.hpp"

namespace sdckit::cli {

enum class ExitStatus { done = 0, answer_is_no = 1, bad_input = 2 };

struct Verb {
  std::string name;
  std::string summary;
  /// Arguments after the verb, shown in its help and run by the tests.
  std::string example;
  /// What --format takes. The first is the default.
  Words formats;
  /// Besides the options that all verbs share.
  Options options;
  ExitStatus (*run)(const Arguments&, const class Output&);
};

Verb coeffs_verb();
Verb spectrum_verb();
Verb verify_verb();
Verb stability_verb();
Verb contour_verb();
Verb grid_verb();
Verb order_verb();
Verb tableau_verb();
Verb transfer_verb();
Verb solve_verb();
Verb design_verb();
Verb reproduce_verb();
Verb list_verb();

std::vector<Verb> verbs();

}  // namespace sdckit::cli
