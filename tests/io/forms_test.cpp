// Each file in data/forms holds texts after a line that starts with '§'. That line goes on with
// "= VALUE" or "! CAUSE" for this text and the next ones.
#include <fmt/format.h>

#include "io/read/input_text.hpp"
#include "io/read/method/method_files.hpp"
#include "io/read/spectrum/spectrum_files.hpp"
#include "sdckit/number/text/expression.hpp"
#include "support.hpp"

using namespace sdckit;
using namespace sdckit::detail;
using namespace sdckit::test;

namespace {

std::string shown(std::complex<double> z) {
  return fmt::format("{}", z.real() + 0.0) + (z.imag() == 0 ? "" : fmt::format("{:+}i", z.imag()));
}

std::string shown(const Number& number) {
  return evaluate_expression(number.text()).midpoint().text();
}

std::string shown(const NumberMatrix& matrix);

template <class Item>
std::string shown(const std::vector<Item>& items, std::string_view separator = " ") {
  Words words;
  for (const Item& item : items) words.push_back(shown(item));
  return join(words, separator);
}

std::string shown(const NumberMatrix& matrix) {
  Words rows(matrix.rows());
  for (int i = 0; i < matrix.rows(); ++i) rows[i] = shown(matrix.row(i));
  return join(rows, "; ");
}

std::string shown_matrix(const std::string& bytes) {
  const OperatorMatrix matrix = read_matrix(bytes);
  std::vector<Values> dense(matrix.size, Values(matrix.size));
  for (const auto& entry : matrix.entries) dense[entry.row][entry.column] += entry.value;
  Words rows(matrix.size);
  for (int i = 0; i < matrix.size; ++i) rows[i] = shown(dense[i]);
  return join(rows, "; ");
}

std::string marked_utf16(const std::string& ascii, const std::string& mark) {
  std::string bytes = mark;
  for (const char c : ascii)
    bytes += mark[0] == '\xFE' ? std::string{'\0', c} : std::string{c, '\0'};
  return bytes;
}

/// The same whether a text is saved on Unix or by Notepad.
void check_forms(const std::string& name,
                 const std::function<std::string(const std::string&)>& read) {
  const std::string forms = read_bytes(std::string(SDCKIT_TEST_DATA) + "/forms/" + name);
  std::string expected;
  const std::string separated = replaced(forms, "§", "\1");
  for (std::size_t start = 1; start < separated.size();) {
    std::string_view text =
        std::string_view(separated).substr(start, separated.find('\1', start) - start);
    start += text.size() + 1;
    if (const std::string_view head = trimmed(take_line(text)); !head.empty()) expected = head;
    for (const std::string& bytes :
         {std::string(text),
          "\xEF\xBB\xBF" +
              replaced(std::string(trimmed(text).empty() ? text : text.substr(0, text.size() - 1)),
                       "\n", "\r\n")}) {
      std::string found;
      try {
        found = "= " + read(bytes);
      } catch (const InputError& error) {
        found = std::string("! ") + error.what();
      }
      const bool is_right =
          expected[0] == '='
              ? found == expected
              : found[0] == '!' && found.find(expected.substr(2)) != std::string::npos;
      CHECK_MESSAGE(is_right, printable(text), " gives ", found, ", not ", expected);
      if (!is_right) break;
    }
  }
  CHECK_FALSE(expected.empty());
}

}  // namespace

TEST_CASE("eigenvalues as people save them") {
  check_forms("eigenvalues.txt",
              [](const std::string& bytes) { return shown(read_eigenvalues(bytes)); });
}

TEST_CASE("matrices as people save them") { check_forms("matrices.txt", shown_matrix); }

TEST_CASE("nodes as people save them") {
  check_forms("nodes.txt", [](const std::string& bytes) { return shown(read_nodes(bytes).nodes); });
}

TEST_CASE("preconditioners as people save them") {
  check_forms("preconditioners.txt", [](const std::string& bytes) {
    const PreconditionerFile file = read_preconditioner(bytes, 0);
    return shown(file.matrices, " | ") + (file.nodes ? " on " + shown(file.nodes->nodes) : "") +
           (file.explicit_matrices.empty() ? "" : " with " + shown(file.explicit_matrices));
  });
  CHECK(shown(read_preconditioner("1 2\n3 4\n5 6", 2).matrices, " | ") ==
        "1 0; 0 2 | 3 0; 0 4 | 5 0; 0 6");
  CHECK(contains(error_of([] { read_preconditioner("1 2 3", 4); }), "M = 4"));
}

TEST_CASE("tableaux as people save them") {
  check_forms("tableaux.txt", [](const std::string& bytes) {
    const ButcherTableau tableau = read_tableau(bytes).tableau;
    return shown(tableau.A) + " | " + shown(tableau.b) +
           (tableau.b_embedded.empty() ? "" : " | " + shown(tableau.b_embedded));
  });
}

TEST_CASE("a byte that is not decoded is harmless in a title, and an error among numbers") {
  const std::string clean = "0.125\n0.5\n1\n";
  for (const std::string& bytes : {marked_utf16(clean, "\xFF\xFE"), marked_utf16(clean, "\xFE\xFF"),
                                   "St\xFCtzstellen\n" + clean,
                                   "\xDC"
                                   "bung zu M = 3\n" +
                                       clean,
                                   "\xF3\xE7\xEB\xFB\n" + clean, "# \x96 1\n" + clean}) {
    INFO(printable(bytes));
    CHECK(shown(read_nodes(bytes).nodes) == "1/8 1/2 1");
    CHECK(shown(read_eigenvalues(bytes)) == "0.125 0.5 1");
  }
  for (const std::string bytes : {"\x96"
                                  "30\n1",
                                  "\x96 30\n1", "\xBD\n1", "0.5\n1\xA0",
                                  "\xA3\xAD"
                                  "30\n1",
                                  "\x96"
                                  "1 0.5\n\x96"
                                  "2 1"}) {
    INFO(printable(bytes));
    CHECK(contains(error_of([&] { read_nodes(bytes); }), "not UTF-8"));
    CHECK(contains(error_of([&] { read_eigenvalues(bytes); }), "not UTF-8"));
  }
  CHECK(contains(error_of([&] { read_nodes(marked_utf16(clean, "\xFF\xFE").substr(2)); }),
                 "byte-order mark"));
}
