// Every layout of a random tableau must read back the same.
#include <fmt/format.h>

#include <random>

#include "io/read/method/method_files.hpp"
#include "sdckit/number/text/expression.hpp"
#include "support.hpp"

using namespace sdckit;
using namespace sdckit::detail;
using namespace sdckit::test;

namespace {

using Vector = std::vector<Rational>;
using Spell = std::function<std::string(const Rational&)>;

struct Tableau {
  std::vector<Vector> A;
  Vector b;
  Vector c;
  Vector embedded;
  bool is_explicit = false;
};

Tableau random_tableau(std::mt19937& random) {
  const auto entry = [&] {
    return random() % 4 == 0 ? Rational()
                             : Rational(static_cast<long>(random() % 41) - 12,
                                        1 + static_cast<long>(random() % 13));
  };
  const int size = 2 + static_cast<int>(random() % 6);
  const int band = std::vector{-1, 0, size}[random() % 3];
  Tableau t{std::vector<Vector>(size, Vector(size)), Vector(size), Vector(size), Vector(size),
            band < 0};
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j < size && j - i <= band; ++j) t.c[i] = t.c[i] + (t.A[i][j] = entry());
  }
  for (Vector* weights : {&t.b, &t.embedded}) {
    weights->back() = 1;
    for (int j = 0; j + 1 < size; ++j)
      weights->back() = weights->back() - ((*weights)[j] = entry());
  }
  return t;
}

std::string plain(const Rational& x) { return x.text(); }

std::string listed(const Vector& values, std::string_view separator, const Spell& spell = plain) {
  Words words(values.size());
  std::ranges::transform(values, words.begin(), spell);
  return join(words, separator);
}

std::string rows_of(const Tableau& t, std::string_view separator,
                    const std::function<std::string(int)>& row) {
  Words rows(t.A.size());
  for (int i = 0; i < length(rows); ++i) rows[i] = row(i);
  return join(rows, separator);
}

Spell with_slash(const char* pattern) {
  return [=](const Rational& x) {
    return fmt::format(fmt::runtime(pattern), integer_text(x.numerator()),
                       integer_text(x.denominator()));
  };
}

/// Those in which b is the only row of weights.
Words plain_layouts(const Tableau& t) {
  const auto matrix = [&](std::string_view between_rows, std::string_view separator,
                          const Spell& spell = plain) {
    return rows_of(t, between_rows, [&](int i) { return listed(t.A[i], separator, spell); });
  };
  const auto with_c = [&](std::string_view mark, std::string_view separator, const Spell& spell) {
    return rows_of(t, "\n", [&](int i) {
      return fmt::format("{:8}{}{}", t.c[i].text(), mark, listed(t.A[i], separator, spell));
    });
  };
  const Spell blank = [](const Rational& x) { return x.sign() == 0 ? "" : x.text(); };
  const Spell wide = [](const Rational& x) { return fmt::format("{:>16}", x.text()); };
  const Spell wide_blank = [&](const Rational& x) { return fmt::format("{:>16}", blank(x)); };
  const Spell c_number = with_slash("{}.0 / {}.0");
  const Spell fortran = with_slash("{}._wp/{}.0d0");
  Vector by_columns;
  for (int j = 0; j < length(t.A); ++j) {
    for (const Vector& row : t.A) by_columns.push_back(row[j]);
  }
  Words layouts{
      matrix("\n", " ") + "\n" + listed(t.b, " "),
      matrix("\n", "\t") + "\n" + listed(t.b, "\t") + "\n" + listed(t.c, "\t"),
      "Method(3,2)\n" + with_c(" │ ", " ", plain) + "\n──┼──\n │ " + listed(t.b, " "),
      with_c(",", ",", blank) + "\n," + listed(t.b, ","),
      fmt::format("{}\n{:8}|{}", with_c("|", "", wide_blank), "", listed(t.b, "", wide)),
      "A = np.array([[" + matrix("],\n  [", ", ") + "]])\nb = np.array([" + listed(t.b, ",\n") +
          "])",
      "[[" + matrix("]\n [", "\n ") + "]]\n[" + listed(t.b, "\n") + "]",
      "b = [" + listed(t.b, " ") + "]'; A = [" + matrix("; ...\n", " ") + "];",
      "A = [" + matrix("\n", " ", with_slash("{}//{}")) + "]\nb = [" +
          listed(t.b, ", ", with_slash("{}//{}")) + "]",
      "static const double rk_A[][7] = {{" + matrix("}, /* row */\n{", ", ", c_number) +
          "}};\ndouble rk_b[] = {" + listed(t.b, ", ", c_number) + "};",
      fmt::format(
          "real(wp) :: a({0},{0}) = reshape([{1}], [{0}, {0}])\nreal(wp) :: b({0}) = (/ {2} /)",
          t.A.size(), listed(by_columns, ", &\n ", fortran), listed(t.b, ", ", fortran)),
      "A:\n" + matrix("\n", " ", with_slash("({}+sqrt(4)-2)/{}")) + "\nb:\n" + listed(t.b, "\n")};
  if (t.is_explicit) {
    layouts.push_back("A = [[" +
                      rows_of(t, "], [",
                              [&](int i) {
                                return listed({t.A[i].begin(), t.A[i].end() - 1}, ", ");
                              }) +
                      "]]\nb = " + listed(t.b, " "));
    layouts.push_back(
        rows_of(t, "\n",
                [&](int i) {
                  return t.c[i].text() + " | " + listed({t.A[i].begin(), t.A[i].begin() + i}, " ");
                }) +
        "\n| " + listed(t.b, " "));
  }
  return layouts;
}

Words embedded_layouts(const Tableau& t) {
  const auto listing = [&](const char* entry, const char* weight, int first) {
    std::string text;
    for (int i = 0; i < length(t.A); ++i) {
      for (int j = 0; j < length(t.A); ++j) {
        if (t.A[i][j].sign() != 0 || i + j == 1)
          text += fmt::format(fmt::runtime(entry), i + first, j + first, t.A[i][j].text());
      }
      text += fmt::format(fmt::runtime(weight), i + first, t.b[i].text(), t.embedded[i].text());
    }
    return text;
  };
  const auto butcher = [&](std::string_view bar, std::string_view separator, std::string_view end,
                           const Spell& spell) {
    return rows_of(t, end,
                   [&](int i) {
                     return spell(t.c[i]) + std::string(bar) + listed(t.A[i], separator, spell);
                   }) +
           std::string(end);
  };
  const Spell latex = with_slash("\\frac{{{}}}{{{}}}");
  return {butcher(" | ", " ", "\n", plain) + "--+--\n3 | " + listed(t.b, " ") + "\n2 | " +
              listed(t.embedded, " "),
          "\\begin{array}{c|c}" + butcher(" & ", " & ", " \\\\\n", latex) + "\\hline & " +
              listed(t.b, " & ", latex) + "\\\\ \\hat{b} & " + listed(t.embedded, "&", latex) +
              "\\end{array}",
          listing("a[{},{}] = {}\n", "b[{0}] = {1}\nb*[{0}] = {2}\n", 1),
          listing("B->A[{}][{}] = {};\n", "B->b[{0}] = {1}; B->d[{0}] = {2};\n", 0),
          listing("a{}{} = {}, ", "b{0} = {1}, bhat{0} = {2}\n", 1)};
}

Vector values_of(const Numbers& entries) {
  Vector values;
  for (const Real& value : evaluate_expressions(entries)) values.push_back(value.rational());
  return values;
}

void check_reads_back(const std::string& layout, const Tableau& t, const Vector& embedded) {
  INFO(layout);
  ButcherTableau found;
  REQUIRE_NOTHROW(found = read_tableau(layout).tableau);
  REQUIRE(found.A.rows() == length(t.A));
  for (int i = 0; i < found.A.rows(); ++i)
    CHECK(listed(values_of(found.A.row(i)), " ") == listed(t.A[i], " "));
  CHECK(listed(values_of(found.b), " ") == listed(t.b, " "));
  CHECK(listed(values_of(found.b_embedded), " ") == listed(embedded, " "));
}

}  // namespace

TEST_CASE("every layout of a random tableau reads back the same") {
  std::mt19937 random(1);
  for (int count = 0; count < 100; ++count) {
    const Tableau t = random_tableau(random);
    // Without a name, such a b could be c.
    if (t.b == t.c) continue;
    for (const std::string& layout : plain_layouts(t)) check_reads_back(layout, t, {});
    for (const std::string& layout : embedded_layouts(t)) check_reads_back(layout, t, t.embedded);
  }
}
