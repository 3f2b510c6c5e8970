#include "io/read/method/method_files.hpp"

#include "support.hpp"

using namespace sdckit;
using namespace sdckit::detail;
using namespace sdckit::test;

namespace {

std::string fractions(const Numbers& numbers) {
  Words words;
  for (const Number& number : numbers) words.push_back(exact(number).text());
  return join(words, " ");
}

std::string fractions(const NumberMatrix& matrix) {
  Words rows;
  for (int i = 0; i < matrix.rows(); ++i) rows.push_back(fractions(matrix.row(i)));
  return join(rows, "; ");
}

std::string sweeps(const std::string& bytes, int size) {
  Words matrices;
  for (const NumberMatrix& matrix : read_preconditioner(bytes, size).matrices)
    matrices.push_back(fractions(matrix));
  return join(matrices, " | ");
}

std::string utf16(const std::string& ascii, bool big_endian) {
  std::string bytes;
  for (const char c : ascii) bytes += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
  return bytes;
}

}  // namespace

TEST_CASE("nodes as people save them") {
  const std::string clean = "0.125\n0.5\n1\n";
  for (const std::string& bytes :
       Words{clean,
             "0.125,0.5,1",
             "0.125; 0.5; 1.0",
             "0.125\t0.5\t1",
             "0,125;0,5;1",
             "0,125\n0,5\n1\n",
             "1/8 1/2 1",
             "1.25D-1\n5.0d-1\n1.0D0",
             "[0.125 0.5   1.   ]",
             "array([0.125, 0.5  , 1.   ])",
             "[np.float64(0.125), np.float64(0.5), np.float64(1.0)]",
             "3-element Vector{Float64}:\n 0.125\n 0.5\n 1.0",
             "[1//8, 1//2, 1//1]",
             "tau = [0.125, 0.5, 1]",
             "(0.125, 0.5, 1)",
             "０．１２５\n0.5\n1",
             "```csv\n" + clean + "```\n",
             "My nodes, 2026\n\nNODES\n0.125\n\n# half\n0.5 # here\n1\n\n",
             "0.125\r\n0.5\r\n1\r\n",
             "\xEF\xBB\xBF" + clean,
             "\xFF\xFE" + utf16(clean, false),
             "\xFE\xFF" + utf16(clean, true),
             utf16(clean, false),
             "St\xFCtzstellen\n" + clean,
             "index,Nodes,weights\n1,0.125,0.3\n2,0.5,0.4\n3,1,0.3",
             "\"0.125\",\"0.5\",\"1\"",
             R"({"schema": 1, "results": [{"nodes": [0.125, "0.5", 1], "Q": [[1]]}]})"}) {
    INFO(printable(bytes));
    CHECK(fractions(read_nodes(bytes).nodes) == "1/8 1/2 1");
  }
}

TEST_CASE("bad nodes get their line and cause") {
  for (const auto& [bytes, cause] : std::vector<std::pair<std::string, Words>>{
           {"0.1\n0.5\n0.5\n", {"line 3", "repeat"}},
           {"0.5\n0.1\n", {"line 2", "increas"}},
           {"0.5\n1.5\n", {"line 2", "[0, 1]"}},
           {"−0.5\n1\n", {"line 1", "[0, 1]"}},
           {"0.1\nNaN\n1\n", {"line 2", "NaN"}},
           {"nan\n0.5\n1\n", {"line 1", "nan"}},
           {"0.1\n0.5x\n1\n", {"line 2", "0.5x"}},
           {"#DIV/0!\n0.5\n1", {"line 1", "spreadsheet"}},
           {"0.1 (0.5) 1", {"line 1", "negative"}},
           {"\"a,quantity,sweep,row,column,value\n\"\n1,nodes", {"line 1", "stray quote"}},
           {"0.1,,1", {"line 1", "empty"}},
           {"0,1", {"line 1", "decimal mark"}},
           {"[0.1 0.2 ... 0.9 1]", {"line 1", "leaves numbers out"}},
           {"0.1 0.3\n0.5 0.7\n", {"line 1", "two columns"}},
           {"which,nodes\nfirst,\nsecond,0.6\nthird,1", {"line 2", "columns"}},
           {"[0.1, 0.5", {"line 1", "never closed"}},
           {"1e999999999", {"line 1", "exponent"}},
           {"# nothing\n", {"no numbers"}},
           {R"({"schema": 2, "results": []})", {"schema"}},
           {"{\"a\":" + std::string(1000, '['), {"nesting"}}}) {
    const std::string message = error_of([&, &content = bytes] { read_nodes(content); });
    for (const std::string& part : cause) CHECK(contains(message, part));
  }
}

TEST_CASE("preconditioners as people save them") {
  for (const char* bytes :
       {"0.25 0.5 1", "0.25\n0.5\n1", "0.25 0 0\n0 0.5 0\n0 0 1",
        "[[0.25 0.   0.  ]\n [0.   0.5  0.  ]\n [0.   0.   1.  ]]",
        "3×3 Diagonal{Float64, Vector{Float64}}:\n 0.25   ⋅    ⋅\n  ⋅    0.5   ⋅\n  ⋅     ⋅   1.0",
        "[0.25 0 0; 0 0.5 0; 0 0 1]"}) {
    INFO(std::string(bytes));
    CHECK(sweeps(bytes, 3) == "1/4 0 0; 0 1/2 0; 0 0 1");
  }
  CHECK(sweeps("1\n−2 3", 2) == "1 0; -2 3");
  CHECK(sweeps("1 2\n3 4\n5 6", 2) == "1 0; 0 2 | 3 0; 0 4 | 5 0; 0 6");
  CHECK(sweeps("1 0\n2 3\n\n4 0\n5 6", 2) == "1 0; 2 3 | 4 0; 5 6");
  CHECK(contains(error_of([] { sweeps("1 2 3", 4); }), "M = 4"));
  CHECK(contains(error_of([] { sweeps("d3,d2,d1\n0.3,0.2,0.1", 3); }), "comes after"));
  CHECK(contains(error_of([] { sweeps("1 0 0\n2 3 4\n5 6 7", 3); }), "line 2"));
}

TEST_CASE("tableaux as people save them") {
  for (const char* bytes :
       {"0 0\n1 0\n1/2 1/2", "0 | 0 0\n1 | 1 0\n--+--------\n  | 0.5 0.5", "0,0,0\n1,1,0\n,0.5,0.5",
        "A = [[0, 0], [1, 0]]\nb = [0.5, 0.5]\nc = [0, 1]",
        R"({"A": [[0, 0], [1, 0]], "b": [0.5, 0.5]})"}) {
    INFO(std::string(bytes));
    const ButcherTableau tableau = read_tableau(bytes).tableau;
    CHECK(fractions(tableau.A) == "0 0; 1 0");
    CHECK(fractions(tableau.b) == "1/2 1/2");
  }
  CHECK(contains(error_of([] { read_tableau("0 0\n1 0\n1 2 3"); }), "line 3"));
}
