#include "io/read/spectrum/spectrum_files.hpp"

#include "support.hpp"

using namespace sdckit;
using namespace sdckit::detail;
using namespace sdckit::test;

namespace {

/// Row by row.
Values dense(const OperatorMatrix& matrix) {
  Values values(static_cast<std::size_t>(matrix.size) * matrix.size);
  for (const auto& entry : matrix.entries)
    values[entry.row * matrix.size + entry.column] += entry.value;
  return values;
}

std::string market(const std::string& rest) { return "%%MatrixMarket matrix " + rest; }

}  // namespace

TEST_CASE("complex eigenvalues are read as programs print them") {
  const Values expected{{-1500, 250}, {-1500, -250}, {-0.5, 0}};
  for (const char* text : {
           "[-1.5e+03+250.j -1.5e+03-250.j\n -5.0e-01  +0.j]",
           "array([-1.5e+03+250.j, -1.5e+03-250.j, -5.0e-01  +0.j], dtype=complex64)",
           " (-1.5e+03+2.5e+02j)\n (-1.5e+03-2.5e+02j)\n (-5.0e-01+0.0e+00j)\n",
           "[np.complex128(-1500+250j), np.complex128(-1500-250j), np.float64(-0.5)]",
           "ans =\n\n   1.0e+03 *\n\n  -1.5000 + 0.2500i\n  -1.5000 - 0.2500i\n  -0.0005 + 0.0000i",
           "e =\n Columns 1 through 2\n -1500 + 250i  -1500 - 250i\n Column 3\n -0.5 + 0i",
           "3-element Vector{ComplexF64}:\n -1500.0 + 250.0im\n -1500.0 - 250.0im\n -0.5 + 0.0im",
           "ComplexF64[-1500.0 + 250.0im, -1500.0 - 250.0im, -0.5 + 0.0im]",
           "(-1.5D3,2.5D2) (-1.5D3,-2.5D2) (-0.5,0.0)",
           "# re im\n-1500 250\n-1500 -250\n-0.5 0",
           "\xEF\xBB\xBFimag,real\r\n250,-1500\r\n-250,-1500\r\n0,-0.5\r\n",
           "Re;Im\n-1500;250\n-1500;-250\n\u22120,5;0\n",
           "mode,re,im,status\nfast one,-1500,250,ok\nfast two,-1500,-250,ok\nslow,-0.5,0,to check",
           ",0\n0,(-1500+250j)\n1,(-1500-250j)\n2,(-0.5+0j)",
       }) {
    INFO(text);
    CHECK(read_eigenvalues(text).values == expected);
  }
}

TEST_CASE("what the reader of eigenvalues has to guess gets a note") {
  CHECK(read_eigenvalues("[np.float64(1.5), (2+0j)]").values == Values{1.5, 2});
  CHECK(read_eigenvalues("-1 -2 -3").values == Values{-1, -2, -3});
  CHECK(read_eigenvalues("[-1. -2.\n -3. -4.]").values == Values{-1, -2, -3, -4});
  CHECK(contains(read_eigenvalues("-1 -2\n-3 -4").notes.at(0), "real and imaginary"));
  CHECK(contains(read_eigenvalues("-1 2").notes.at(0), "two real eigenvalues"));
  const EigenvalueFile numbered = read_eigenvalues("1 -5\n2 -6\n3 -7");
  CHECK(numbered.values == Values{-5, -6, -7});
  CHECK(contains(numbered.notes.at(0), "count the rows"));
}

TEST_CASE("a bad file of eigenvalues is refused for its cause") {
  for (const auto& fault : std::vector<std::pair<std::string, std::string>>{
           {"", "no numbers"},
           {"-1\nnan\n", "line 2: 'nan' is not a finite number"},
           {"NaN + NaNi\n-1\n", "not a finite number"},
           {"-1e999", "overflows"},
           {"re,im\n(1.5),2.25", "line 2: '(1.5)' could be a negative number"},
           {"-1.5\n#DIV/0!\n-2.5", "line 2: '#DIV/0' is a spreadsheet's error"},
           {"n/a,0.5\n-1.5,2.5\n-2.5,1.5", "line 1: 'n/a' is not a number"},
           {"[-1. -2. ... -8. -9.]", "leaves numbers out"},
           {" -1.0\n ⋮\n -9.0", "leaves numbers out"},
           {"[-1. -2.", "cut short"},
           {"-1,5\n-2,5", "decimal mark"},
           {"-1 2\n-3\n", "line 2 has 1"},
           {"-2 1 0\n1 -2 1\n0 1 -2", "--matrix-file"},
           {market("array real general\n1 1\n1"), "--matrix-file"},
           {"\x93NUMPY\x01", "header"}}) {
    INFO(fault.first);
    CHECK(contains(error_of([&] { read_eigenvalues(fault.first); }), fault.second));
  }
}

TEST_CASE("a matrix is read from text and from each kind of Matrix Market") {
  for (const std::string& text :
       Words{"-1 2\n0 -3", "[[-1.  2.]\n [ 0. -3.]]", "A = [-1 2; 0 -3];",
             "2×2 Matrix{Float64}:\n -1.0   2.0\n  0.0  -3.0", "-1.0,2.0\r\n0.0,-3.0\r\n",
             market("array real general\n% by columns\n2 2\n-1\n0\n2\n-3\n"),
             market("coordinate integer general\n2 2 4\n1 1 -1\n1 2 1\n2 2 -3\n1 2 1\n")}) {
    INFO(text);
    CHECK(dense(read_matrix(text)) == Values{-1, 2, 0, -3});
  }
  CHECK(dense(read_matrix(market("array real symmetric\n2 2\n1\n2\n3"))) == Values{1, 2, 2, 3});
  CHECK(dense(read_matrix(market("array real skew-symmetric\n2 2\n5"))) == Values{0, -5, 5, 0});
  CHECK(dense(read_matrix(market("coordinate complex hermitian\n2 2 1\n2 1 1 2"))) ==
        Values{0, {1, -2}, {1, 2}, 0});
}

TEST_CASE("a bad matrix is refused for its cause") {
  for (const auto& fault : std::vector<std::pair<std::string, std::string>>{
           {"1 2 3\n4 5 6", "2 x 3, which is not square"},
           {"1 2\n3", "not square"},
           {market("coordinate pattern general\n1 1 1\n1 1"), "no values"},
           {market("coordinate real general\n2 2 2\n1 1 1"), "ends after 1 of its 2"},
           {market("coordinate real general\n2 2 1\n1 1 1\n2 2 1"), "more than"},
           {market("coordinate real general\n2 2 1\n0 1 1"), "from 1 to 2"},
           {market("coordinate real general\n2 2 1\n1 1 nan"), "not a finite number"},
           {market("coordinate real general\n999999 999999 0"), "100000"}}) {
    INFO(fault.first);
    CHECK(contains(error_of([&] { read_matrix(fault.first); }), fault.second));
  }
}
