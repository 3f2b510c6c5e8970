#include "cli/verb.hpp"

namespace sdckit::cli {

std::vector<Verb> verbs() { return {coeffs_verb(), list_verb()}; }

}  // namespace sdckit::cli
