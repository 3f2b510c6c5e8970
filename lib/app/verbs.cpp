#include "app/verbs.hpp"

#include "sdckit/support/cores.hpp"

namespace sdckit::app {

// Each is defined in its file in verbs/.
Verb coeffs_verb(), spectrum_verb(), convergence_verb(), verify_verb(), stability_verb(),
    contour_verb(), grid_verb(), order_verb(), tableau_verb(), transfer_verb(), solve_verb(),
    design_verb(), nilpotent_verb(), reproduce_verb(), list_verb();

const std::vector<Verb>& verbs() {
  static const std::vector<Verb> all{
      coeffs_verb(),  spectrum_verb(), convergence_verb(), verify_verb(),    stability_verb(),
      contour_verb(), grid_verb(),     order_verb(),       tableau_verb(),   transfer_verb(),
      solve_verb(),   design_verb(),   nilpotent_verb(),   reproduce_verb(), list_verb()};
  return all;
}

const Verb& find_verb(std::string_view name) {
  Words names;
  for (const Verb& verb : verbs()) names.push_back(verb.name);
  return verbs()[find_name("verb", name, names)];
}

Answer answer(const Request& request, const Frontend& frontend) {
  if (request.destination.threads) detail::set_default_threads(*request.destination.threads);
  const Output output(request, frontend);
  return output.deliver(request.run(output));
}

}  // namespace sdckit::app
