#include "sdckit/method/chain.hpp"

#include <fmt/format.h>

#include <cctype>
#include <map>

#include "sdckit/limits.hpp"
#include "sdckit/support/words.hpp"

namespace sdckit::detail {

Words chain_parts(const std::string& text) {
  Words parts;
  for (const std::string& piece : split(text, '+')) {
    const bool is_name = !piece.empty() && std::isalpha(static_cast<unsigned char>(piece[0])) != 0;
    if (parts.empty() || is_name) {
      parts.push_back(piece);
    } else {
      parts.back() += "+" + piece;
    }
  }
  return parts;
}

Preconditioner chained(const std::string& chain,
                       const std::function<Preconditioner(const std::string&)>& make_part) {
  const Words parts = chain_parts(chain);
  if (parts.size() == 1 && chain.find('*') == std::string::npos) return make_part(chain);
  Preconditioner result;
  // Equal parts share their solver, so that their sweeps are known to be equal.
  std::map<std::string, Preconditioner> seen;
  for (const std::string& text : parts) {
    const auto star = text.rfind('*');
    const auto copies = star == std::string::npos
                            ? 1
                            : parse_integer("the count after '*'", trimmed(text.substr(star + 1)),
                                            1, limits::sweeps);
    const Preconditioner made = make_part(text.substr(0, star));
    const Preconditioner& part = seen.try_emplace(made.name, made).first->second;
    if (part.sweeps[0].is_Q || part.sweeps[0].dtau)
      throw InputError(quote(part.name) + " cannot be part of a chain");
    if (part.divisor_step != 0 && (copies > 1 || &text != &parts.back()))
      throw InputError(quote(part.name) + " never ends, so nothing can follow it");
    require_range("the number of listed sweeps",
                  length(result.sweeps) + copies * length(part.sweeps), 1, limits::sweeps);
    result.name += (result.name.empty() ? "" : "+") + part.name +
                   (copies > 1 ? fmt::format("*{}", copies) : "");
    for (int copy = 0; copy < copies; ++copy)
      result.sweeps.insert(result.sweeps.end(), part.sweeps.begin(), part.sweeps.end());
    result.divisor_step = part.divisor_step;
    result.is_searched = result.is_searched || part.is_searched;
    if (result.tuned_part.empty()) result.tuned_part = part.tuned_part;
  }
  return result;
}

}  // namespace sdckit::detail
