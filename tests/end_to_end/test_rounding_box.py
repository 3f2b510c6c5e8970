"""Stability within rounding, against a search among the methods that the digits allow."""
import itertools

import numpy

from support import ROOT, Case

SIZES = numpy.geomspace(0.1, 1e6, 240)
KEYS = ("a_stable", "l_stable", "alpha_degrees", "r_infinity", "real_interval")
FROM_THE_FIELD = {
    10: "diag:0.00629,0.0219,0.0429,0.0673,0.0932,0.118,0.141,0.159,0.172,0.177",
    8: "diag:0.0106,0.0372,0.0724,0.112,0.150,0.182,0.205,0.216"}


def moduli(Q, diagonals, z):
    """|R| at the last node after M sweeps: a row for each diagonal, a column for each z."""
    d, z = diagonals[:, None, :], z[None, :, None]
    stages = numpy.ones((len(diagonals), z.size, len(Q)), complex)
    for _ in Q:
        stages = (1 + z * (stages @ Q.T - d * stages)) / (1 - z * d)
    return abs(stages[..., -1])


def least_peak(Q, centre, radii, z):
    """The least largest |R| that a seeded search in the box finds."""
    random = numpy.random.default_rng(1)
    best = numpy.zeros(len(centre))
    for spread in numpy.geomspace(1, 0.003, 16):
        shares = numpy.clip([best, *(best + spread * random.normal(size=(40, len(best))))], -1, 1)
        peaks = moduli(Q, centre + shares * radii, z).max(axis=1)
        best = shares[peaks.argmin()]
    return peaks.min()


def ray(degrees):
    return -SIZES * numpy.exp(1j * numpy.radians(degrees))


class RoundingBox(Case):
    def verdicts(self, words, *claims, status=1):
        found = self.results("verify " + words, *(f"--claim={claim}" for claim in claims),
                             status=status)
        return [result["verdict"] for result in found]

    def test_what_is_granted_is_attained_and_what_is_denied_is_not_true(self):
        granted = denied = 0
        for size, digits in itertools.product(range(3, 11), (3, 5)):
            table = self.result(f"coeffs -M {size}")
            texts = [f"{d:.{digits - 1}e}" for d in table["diagonal"][0]]
            centre = numpy.array(texts, float)
            box = (numpy.array(table["Q"]), centre,
                   10 ** (numpy.floor(numpy.log10(centre)) + 1 - digits))
            source = self.result(f"stability -M {size}")
            meant = self.result(f"stability -M {size} -p diag:{','.join(texts)}")["within_rounding"]
            with self.subTest(size=size, digits=digits):
                self.assertEqual([key for key in KEYS if meant[key] is None],
                                 [key for key in meant["undecided"] if key in KEYS])
                if meant["alpha_degrees"]:
                    granted += 1
                    self.assertLess(least_peak(*box, ray(meant["alpha_degrees"])), 1.002)
                if meant["l_stable"]:
                    self.assertLess(least_peak(*box, numpy.array([-1e9])), 0.002)
                if meant["a_stable"] is False:
                    denied += 1
                    self.assertFalse(source["a_stable"])
                    self.assertGreater(least_peak(*box, ray(90)), 1)
                if meant["alpha_degrees"] is not None:
                    self.assertGreater(meant["alpha_degrees"] + 1, source["alpha_degrees"])
                if meant["imaginary_interval"] == 0:
                    self.assertEqual(source["imaginary_interval"], 0)
                if source["l_stable"]:
                    self.assertTrue(meant["l_stable"])
        self.assertGreaterEqual(min(granted, denied), 6)

    def test_grossly_unstable_methods(self):
        methods = [f"-M {size} -p {precond}" for size, precond in FROM_THE_FIELD.items()]
        methods.append(f"--tableau-file {ROOT}/tests/data/inputs/unstable-three-decimals.txt")
        for method in methods:
            meant = self.result("stability " + method)["within_rounding"]
            self.assertEqual([meant[key] for key in ("a_stable", "l_stable", "alpha_degrees")],
                             [False, False, None], method)
        self.assertEqual(self.verdicts(methods[2], "l_stable=true"), ["refuted"])
        self.assertEqual(self.verdicts(methods[0], "a_stable=true", "alpha_degrees>=50"),
                         ["refuted", "refuted"])
        self.assertRegex(self.sdckit("stability " + methods[1]).stdout,
                         "^within rounding not A-stable .numerical.; as given")

    def test_a_member_of_the_box_is_stable_where_its_centre_is_not(self):
        # |R(∞)| = 1/θ − 1 is 1.008 as given, and 1 for θ = 0.5.
        text = "0.498\n1\n"
        words = "stability --tableau-file - --input-digits "
        self.assertTrue(self.result(words + "2", input=text)["within_rounding"]["a_stable"])
        self.assertFalse(self.result(words + "3", input=text)["within_rounding"]["a_stable"])

    def test_digits_that_cannot_tell(self):
        # It may be the trapezoidal rule, but as given |R| grows like |z|/125.
        self.write("t.txt", "0 0\n0.501 0.499\n0.505 0.495\n")
        words = "--tableau-file t.txt --input-digits 2"
        meant = self.result("stability " + words)["within_rounding"]
        self.assertEqual((meant["a_stable"], meant["evidence"]), (None, "undecided"))
        self.assertIn("more digits are needed to tell a_stable", meant["note"])
        self.assertRegex(self.sdckit("stability " + words).stdout, "^within rounding undecided")
        self.assertEqual(self.verdicts(words, "a_stable=true", "max_imaginary_axis=1.0",
                                       "max_imaginary_axis<=1"),
                         ["undecided", "undecided", "refuted"])

    def test_an_exact_entry_beside_rounded_ones(self):
        words = "-M 2 --quad-type gauss -p diag:0.16666667,"
        self.assertEqual(self.verdicts(words + "1/2", "stiff_nilpotent=true", "rho_stiff=0",
                                       status=0), ["within-rounding"] * 2)
        self.assertEqual(self.verdicts(words + "500001/1000000", "stiff_nilpotent=true"),
                         ["refuted"])

    def test_a_diagonal_that_is_listed_twice_is_the_same_method(self):
        claims = ("stiff_nilpotent=true", "rho_stiff=0", "stiff_index=2")
        for last, verdict in (("0.419774", "refuted"), ("0.419778", "within-rounding")):
            x = "0.0767205,0.258754," + last
            for precond in (x, f"{x};{x}", f"{x}*2", f"{x}+diag:{x}", f"{x};{x};1,1,1"):
                found = self.verdicts("-M 3 --quad-type gauss -K 2 -p diag:" + precond, *claims,
                                      status=int(verdict == "refuted"))
                self.assertEqual(found, [verdict] * 3, precond)
