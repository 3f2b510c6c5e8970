#include "app/verbs.hpp"

namespace sdckit::cli {

std::vector<Verb> verbs() {
  return {coeffs_verb(), spectrum_verb(),  verify_verb(),  stability_verb(), contour_verb(),
          grid_verb(),   order_verb(),     tableau_verb(), transfer_verb(),  solve_verb(),
          design_verb(), reproduce_verb(), list_verb()};
}

}  // namespace sdckit::cli
