// Text for LaTeX, with its default fonts and no further package.
#include <fmt/format.h>

#include <map>

#include "io/write/plot/pgfplots.hpp"

namespace sdckit::detail {
namespace {

/// Letters that LaTeX would obey, or print as others.
std::string_view spelling_of(char32_t code) {
  static const std::map<char32_t, std::string_view> spellings{
      {'\\', R"(\textbackslash{})"},
      {'{', R"(\{)"},
      {'}', R"(\})"},
      {'$', R"($\$$)"},
      {'&', R"(\&)"},
      {'#', R"(\#)"},
      {'%', R"(\%)"},
      {'_', R"(\texttt{\char95})"},
      {'^', R"(\textasciicircum{})"},
      {'~', R"(\textasciitilde{})"},
      {'<', R"(\textless{})"},
      {'>', R"(\textgreater{})"},
      {'|', R"(\textbar{})"},
      {'"', R"(\texttt{\char34})"},
      {'`', R"(\`{})"},
  };
  const auto found = spellings.find(code);
  return found == spellings.end() ? "" : found->second;
}

/// The name of a letter that pdfLaTeX has in formulas only, or else empty.
std::string math_name_of(char32_t code) {
  static const Words greek = split_words(
      R"(\alpha \beta \gamma \delta \varepsilon \zeta \eta \theta \iota \kappa \lambda \mu \nu \xi )"
      R"(o \pi \rho \varsigma \sigma \tau \upsilon \varphi \chi \psi \omega)");
  static const std::map<char32_t, std::string> others{
      {U'Γ', "\\Gamma"},  {U'Δ', "\\Delta"}, {U'Θ', "\\Theta"}, {U'Λ', "\\Lambda"},
      {U'Ξ', "\\Xi"},     {U'Π', "\\Pi"},    {U'Σ', "\\Sigma"}, {U'Φ', "\\Phi"},
      {U'Ψ', "\\Psi"},    {U'Ω', "\\Omega"}, {U'−', "-"},       {U'×', "\\times"},
      {U'·', "\\cdot"},   {U'±', "\\pm"},    {U'≤', "\\leq"},   {U'≥', "\\geq"},
      {U'≈', "\\approx"}, {U'∞', "\\infty"}, {U'→', "\\to"}};
  if (code >= U'α' && code <= U'ω') return greek[code - U'α'];
  return others.contains(code) ? others.at(code) : "";
}

}  // namespace

std::string_view latex_letter_macro() {
  return R"(% A letter beyond ASCII. One that pdfLaTeX does not know is shown by its number.
\def\sdckitletter#1#2{\ifdefined\Umathchar#1\else
  \ifcsname u8:\detokenize{#1}\endcsname#1\else[U+#2]\fi\fi}
)";
}

std::string latex_text(std::string_view text, TextKind kind) {
  // LaTeX's default encoding of fonts lacks these.
  constexpr std::u32string_view need_t1 = U"ĄąĘęĮįŲųǪǫÐðÞþĐđŊŋ«»‚„‹›˛";
  std::string result;
  for (const auto& [code, bytes] : letters_of(text)) {
    if (kind == TextKind::formula && is_among(bytes, "^ _ { }")) {
      result += code == '^' ? "\\textsuperscript" : (code == '_' ? "\\textsubscript" : bytes);
    } else if (code < 0x80) {
      // Two of these would merge into a dash or a quotation mark.
      if (is_among(bytes, "- ' ,") && result.ends_with(bytes)) result += "{}";
      result += spelling_of(code).empty() ? bytes : spelling_of(code);
    } else if (const std::string name = math_name_of(code); !name.empty()) {
      result += "$" + name + "$";
    } else if (need_t1.find(code) != std::u32string_view::npos) {
      result += fmt::format(R"({{\fontencoding{{T1}}\selectfont {}}})", bytes);
    } else {
      result += fmt::format(R"(\sdckitletter{{{}}}{{{:04X}}})", bytes, static_cast<unsigned>(code));
    }
  }
  return result;
}

}  // namespace sdckit::detail
