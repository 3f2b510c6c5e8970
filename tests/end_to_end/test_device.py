"""The generated header under nvcc. No GPU is needed, and none runs it: the tests read the PTX."""
import re
import struct

from support import Case

NVCC = ["nvcc", "-std=c++17", "-Werror", "all-warnings"]
KERNELS = """
#include "t.hpp"
using namespace sdc_tables;
using Flex = Table<3, precond::min_sr_flex>;
using Lu = Table<3, precond::lu>;
using Jumper = Table<3, precond::jumper>;
static_assert(Flex::diagonal(2)[2] == 0.5 && Lu::QDelta(9)[0][1] == 0);
#define KERNEL(name, value) \\
  extern "C" __global__ void name(int k, int m, Real* out) { \\
    constexpr auto Q = Lu::Q; *out = value; }
KERNEL(diagonal, Flex::diagonal(k)[m] + Q[m][0])
KERNEL(from_diagonal, Flex::QDelta(k)[m][m] + Flex::SDelta(k)[m][0] + Q[m][0])
KERNEL(triangular, Lu::QDelta(k)[m][0] + Lu::SDelta(k)[m][0] + Q[m][0])
KERNEL(explicit_part, Lu::QDelta_explicit(k)[m][0] + Q[m][0])
KERNEL(divided, Jumper::diagonal(k)[m] + Q[m][0])
"""
HOST = """
#include <cstdio>
#include "t.hpp"
int main(int count, char**) {
  using Table = sdc_tables::Table<2, sdc_tables::precond::jumper>;
  const auto view = sdc_tables::find_table(2, "legendre", "radau-right", "jumper");
  std::printf("%g %g", double(Table::diagonal(count + 3)[1]), double(view.QDelta(1)[1][1]));
}
"""


class Device(Case):
    def test_kernels_read_the_stored_values_for_any_sweep(self):
        self.write("k.cu", KERNELS)
        for name, code in (("double", "d"), ("float", "f")):
            words = f"coeffs -M 3 -p min-sr-flex -p lu -p jumper --explicit ee --float {name}"
            self.sdckit(words, "-o", "t.hpp")
            self.call(*NVCC, "--expt-relaxed-constexpr", "-ptx", "k.cu")
            head, *kernels = self.read("k.ptx").split(".entry ")
            self.assertEqual(len(kernels), 5)
            for kernel in kernels:
                # A trap for k < 1 is right, but not one in place of the work.
                self.assertRegex(kernel, r"(?s)device_copy.*ld\.global.*st\.global")
            flex = self.results(words, "-K", "4")[0]["diagonal"]
            arrays = [bytes(map(int, text.split(","))) for text in re.findall(r"= {(.*)};", head)]
            self.assertIn(b"".join(struct.pack(f"3{code}", *row) for row in flex), arrays)

    def test_host_code_beside_kernels_can_use_every_type(self):
        self.write("host.cu", HOST)
        for option in ("--float float128", "--float long-double", "--digits 30"):
            self.sdckit(f"coeffs -M 2 -p jumper {option} -o t.hpp")
            for flags in ([], ["--expt-relaxed-constexpr"]):
                with self.subTest(option=option, flags=flags):
                    self.call(*NVCC, *flags, "host.cu", "-o", "host")
                    self.assertEqual(self.call("./host").stdout, "0.125 0.5")

    def test_the_c_header_can_be_included_too(self):
        self.sdckit("coeffs -M 2 --float float128 -o t.h")
        self.write("host.cu", '#include "t.h"\nint main() {}')
        self.call("nvcc", "host.cu", "-o", "host")

    def test_the_host_keeps_all_bits_of_float128(self):
        self.sdckit("coeffs -M 2 --float float128 -o t.hpp")
        self.write("host.cu", """
            #include "t.hpp"
            int main() {
              const auto third = sdc_tables::Collocation<2>::nodes[0];
              return third == static_cast<long double>(third) || 3 * third != 1;
            }""")
        self.call(*NVCC, "host.cu", "-o", "host")
        self.call("./host")
