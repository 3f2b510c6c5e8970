#include "io/write/plot/results/method_styles.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "sdckit/method/registry.hpp"

namespace sdckit::detail {
namespace {

/// From the palettes of Okabe and Ito and of Tol, which readers with colour blindness tell apart.
/// A method without a colour of its own takes the last one that the picture does not use.
constexpr std::array<std::string_view, 14> palette{
    "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#666666",
    "#999933", "#882255", "#332288", "#000000", "#117733", "#AA4499", "#994F00"};

/// The colour of a well-known method, or else empty.
std::string_view own_colour(const std::string& name) {
  if (name == "rk4") return "#332288";
  if (name == "esdirk43") return "#000000";
  const std::optional<PrecondTerm> term = leading_term(name);
  return term && (term->name == name || term->sweeps) ? recipe_of(*term).colour : "";
}

std::string shortened(const std::string& name) {
  constexpr int longest = 32;
  return display_width(name) > longest ? wrapped(name, longest - 1)[0] + "…" : name;
}

std::string name_of(const MethodInfo& method) { return method.precond + method.rk; }

/// Empty where a tableau has no such trait.
std::string text_of(const MethodInfo& method, Trait trait) {
  if (!method.rk.empty()) return trait == Trait::name ? method.rk : "";
  if (trait == Trait::family) return method.node_type + " " + method.quad_type;
  if (trait == Trait::nodes) return fmt::format("M = {}", method.nodes);
  if (trait == Trait::sweeps)
    return fmt::format("K = {}{}", method.sweeps,
                       method.start == InitialGuess::zero ? " from zero" : "");
  return shortened(method.precond) +
         (method.explicit_precond.empty() ? "" : " with " + shortened(method.explicit_precond));
}

std::set<std::string> texts_of(const MethodInfos& methods, Trait trait) {
  std::set<std::string> texts;
  for (const MethodInfo& method : methods) texts.insert(text_of(method, trait));
  texts.erase("");
  return texts;
}

constexpr std::array all_traits{Trait::name, Trait::family, Trait::nodes, Trait::sweeps};

}  // namespace

int index_in(Words& list, const std::string& word) {
  const auto index = static_cast<int>(std::ranges::find(list, word) - list.begin());
  if (index == length(list)) list.push_back(word);
  return index;
}

std::string trait_text(const MethodInfo& method, const Traits& traits) {
  Words words;
  for (const Trait trait : traits) words.push_back(text_of(method, trait));
  std::erase(words, "");
  return join(words, ", ");
}

Traits varying_traits(const MethodInfos& methods) {
  Traits traits;
  for (const Trait trait : all_traits) {
    if (texts_of(methods, trait).size() > 1) traits.insert(trait);
  }
  return traits;
}

std::string shared_text(const MethodInfos& methods) {
  Words words;
  for (const Trait trait : all_traits) {
    if (const auto texts = texts_of(methods, trait); texts.size() == 1)
      words.push_back(*texts.begin());
  }
  return join(words, ", ");
}

MethodStyles::MethodStyles(const MethodInfos& methods, Traits labelled)
    : labelled_(std::move(labelled)) {
  for (const MethodInfo& method : methods) {
    index_in(names_, name_of(method));
    if (method.rk.empty()) index_in(variants_, variant_of(method));
  }
  colours_.resize(names_.size());
  Words spare;
  for (const std::string_view colour : palette) {
    const auto found = std::ranges::find(names_, colour, own_colour);
    (found == names_.end() ? spare.emplace_back() : colours_[found - names_.begin()]) = colour;
  }
  int taken = 0;
  for (std::string& colour : colours_) {
    if (colour.empty()) colour = spare[spare.size() - 1 - taken++ % spare.size()];
  }
}

std::string MethodStyles::variant_of(const MethodInfo& method) const {
  Traits traits = labelled_;
  traits.erase(Trait::name);
  return method.explicit_precond + trait_text(method, traits);
}

Series MethodStyles::series(const MethodInfo& method, Series::Style style) const {
  const auto place = [](const Words& list, const std::string& word) {
    return static_cast<int>(std::ranges::find(list, word) - list.begin());
  };
  const int name = place(names_, name_of(method));
  const int variant = method.rk.empty() ? place(variants_, variant_of(method)) : 0;
  const Pen pen{colours_.at(name), variant + name / length(palette),
                variants_.size() > 1 ? variant : name};
  return {trait_text(method, labelled_), style, pen, {}};
}

}  // namespace sdckit::detail
