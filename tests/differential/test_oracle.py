"""Random rational methods against oracle.py. SDCKIT_CASES and SDCKIT_SEED make a longer run."""
import os
from fractions import Fraction
from functools import reduce
from random import Random

import numpy

import oracle
from support import Case

CASES = int(os.environ.get("SDCKIT_CASES", 50))
SEED = int(os.environ.get("SDCKIT_SEED", 1))
TINY = Fraction(1, 10 ** 15)


def lines(rows):
    return "".join(" ".join(f"{x.numerator}/{x.denominator}" for x in row) + "\n" for row in rows)


def entry(random, zeros=0.3):
    """Few values, so that entries repeat and cancel."""
    if random.random() < zeros:
        return Fraction(0)
    return Fraction(random.choice([-1, 1, 1, 1, 2, 3]), random.choice([1, 2, 2, 3, 4, 6]))


def random_nodes(random, size):
    grid = random.choice([size, size + 1, 6, 12])
    return [Fraction(k, grid) for k in sorted(random.sample(range(size == 1, grid + 1), size))]


def random_sweep(random, nodes):
    """Its name, or None, and its matrix."""
    size, Q = len(nodes), oracle.integrals(nodes, nodes)
    steps = [b - a for a, b in zip([0, *nodes], nodes)]
    divisor = random.randint(1, size + 1)
    entries = [entry(random, 0.15) for _ in nodes]

    def lower(value):
        return [[Fraction(value(i, j) if j <= i else 0) for j in range(size)] for i in range(size)]
    return random.choice([
        (f"divisors:{divisor}", oracle.diagonal([x / divisor for x in nodes])),
        (f"divisors:{divisor}", oracle.diagonal([x / divisor for x in nodes])),
        ("diag:" + ",".join(map(str, entries)), oracle.diagonal(entries)),
        ("pic", lower(lambda i, j: 0)),
        ("ie", lower(lambda i, j: steps[j])),
        ("ee", lower(lambda i, j: steps[j + 1] if j < i else 0)),
        ("trap", lower(lambda i, j: (steps[j] + (steps[j + 1] if j < i else 0)) / 2)),
        ("gs", lower(lambda i, j: Q[i][j])),
        ("qpar", lower(lambda i, j: Q[i][j] * (i == j))),
        (None, lower(lambda i, j: entry(random)))])


def random_tableau(random):
    """Explicit, diagonally implicit or full; often with stages that are equal or unused."""
    size, shape = random.randint(1, 4), random.choice([-1, 0, 0, 9])
    A = [[entry(random) * (j - i <= shape) for j in range(size)] for i in range(size)]
    if random.random() < 0.3:
        A[random.randrange(size)] = list(A[0])
    b = list(A[-1]) if random.random() < 0.3 else [entry(random) for _ in A]
    if random.random() < 0.8:
        b[-1] += 1 - sum(b)
    return A, b


class Oracle(Case):
    def sdc_options(self, random, nodes, sweeps):
        """The options, the update and the matrices of a random method."""
        listed = [random_sweep(random, nodes) for _ in range(random.randint(1, min(sweeps, 3)))]
        names, matrices = zip(*listed)
        update = random.choice(["quadrature", "interpolation"] + ["last-node"] * 2 * int(nodes[-1]))
        self.write("nodes.txt", lines([nodes]))
        self.write("sweeps.txt", lines(row for matrix in matrices for row in matrix))
        precond = "-p " + "+".join(names) if all(names) else "--precond-file sweeps.txt"
        return (f"--node-file nodes.txt {precond} -K {sweeps} --update {update}", update,
                [*matrices, *[matrices[-1]] * (sweeps - len(listed))])

    def tableau_options(self, A, b):
        self.write("tableau.txt", f"A:\n{lines(A)}b:\n{lines([b])}")
        return "--tableau-file tableau.txt"

    def check_interval(self, margin, end):
        if end is None:
            return self.assertTrue(oracle.is_never_negative(margin))
        self.assertTrue(end == 0 or oracle.is_never_negative(margin, end * (1 - TINY)))
        self.assertFalse(oracle.is_never_negative(margin, end * (1 + TINY) or TINY))

    def check_stability(self, options, A, b):
        top, bottom = oracle.stability_function(A, b)
        found = self.result(f"stability {options} --digits 20")
        for key, polynomial in (("numerator", top), ("denominator", bottom)):
            self.assertEqual(list(map(Fraction, found["exact_" + key])), polynomial)
        self.assertEqual(len(found["poles"]), len(bottom) - 1)
        margin = oracle.imaginary_margin(top, bottom)
        is_stable = oracle.has_only_right_roots(bottom) and oracle.is_never_negative(margin)
        self.assertEqual((found["a_stable"], found["l_stable"], found["evidence"]),
                         (is_stable, is_stable and len(top) < len(bottom), "proved"))
        if not is_stable:
            re, im = map(Fraction, found["witness"])
            self.assertLessEqual(re, 0)
            self.assertGreater(*(oracle.squared_modulus(p, re, im) for p in (top, bottom)))
        real, imaginary = (None if found[key] == "inf" else Fraction(found[key])
                           for key in ("real_interval", "imaginary_interval"))
        self.check_interval(oracle.real_margin(top, bottom), real)
        self.check_interval(margin, imaginary and imaginary ** 2)
        if found["max_imaginary_axis"] != "inf":
            for factor, is_bound in ((1 + TINY, True), (1 - TINY, False)):
                scaled = [Fraction(found["max_imaginary_axis"]) * factor * c for c in bottom]
                self.assertEqual(oracle.is_never_negative(oracle.imaginary_margin(top, scaled)),
                                 is_bound)

    def check_order(self, options, A, b, times=None):
        order, squares = oracle.order(A, b)
        found = self.result(f"order {options} --digits 20")
        self.assertEqual([found[key] for key in ("order", "linear_order", "stage_order")],
                         [order, oracle.linear_order(A, b), oracle.stage_order(A, b, times)])
        self.assertLess(abs(Fraction(found["error_norm"]) ** 2 / squares - 1), TINY)

    def check_spectrum(self, options, nodes, q_deltas):
        Q, skip = oracle.integrals(nodes, nodes), int(nodes[0] == 0)
        nonstiff = [oracle.combined(Q, -1, q_delta) for q_delta in q_deltas]
        stiff = [oracle.eliminate([row[skip:] for row in q_delta[skip:]],
                                  [[-x for x in row[skip:]] for row in rest[skip:]])[1]
                 for q_delta, rest in zip(q_deltas, nonstiff)]
        found = self.result(f"spectrum {options}")
        for limit, factors in (("stiff", stiff), ("nonstiff", nonstiff)):
            if None in factors:
                self.assertIsNone(found["rho_" + limit])
                continue
            product = reduce(oracle.matrix_product, reversed(factors))
            self.assertEqual(found[limit + "_index"], oracle.nilpotency_index(product))
            roots = numpy.array([complex(*z) for z in found[limit + "_eigenvalues"]])
            expected = numpy.array(oracle.characteristic_polynomial(product)[::-1], float)
            self.assertTrue(all(abs(numpy.poly(roots) - expected)
                                <= 1e-13 * numpy.poly(-abs(roots))), limit)
            self.assertAlmostEqual(found["rho_" + limit], max(abs(roots)),
                                   delta=1e-15 * max(abs(roots)))

    def test_sdc(self):
        for seed in range(SEED, SEED + CASES):
            random = Random(seed)
            nodes = random_nodes(random, random.randint(1, 3))
            options, update, q_deltas = self.sdc_options(random, nodes, random.randint(1, 3))
            A, b = oracle.butcher_tableau(nodes, q_deltas, update)
            with self.subTest(seed=seed, nodes=lines([nodes]), options=options):
                table = self.result(f"coeffs {options} --quiet")
                for key, exact in (("Q", oracle.integrals(nodes, nodes)), ("QDelta", q_deltas)):
                    self.assertEqual(table[key], numpy.array(exact, float).tolist())
                self.check_stability(options, A, b)
                self.check_order(options, A, b)
                self.check_spectrum(options, nodes, q_deltas)

    def test_a_start_from_zero(self):
        for seed in range(SEED, SEED + CASES // 2):
            random = Random(seed)
            nodes = random_nodes(random, random.randint(1, 3))
            options, update, q_deltas = self.sdc_options(random, nodes, random.randint(1, 3))
            options += " --start zero"
            A, b = oracle.butcher_tableau(nodes, q_deltas, update, "zero")
            with self.subTest(seed=seed, nodes=lines([nodes]), options=options):
                self.check_stability(options, A, b)
                self.check_order(options, A, b, [0] * len(nodes) + nodes * len(q_deltas))
                value = oracle.step(A, b, Fraction(-7, 5))[1]
                tableau = self.result(f"tableau {options} --digits 30")
                A, b = ([list(map(Fraction, row)) for row in tableau["A"]],
                        list(map(Fraction, tableau["b"])))
                self.assertLess(abs(oracle.step(A, b, Fraction(-7, 5))[1] - value), TINY)
                grid = self.result(f"grid {options} --window -1.4,0,0,1 --size 2,2")
                self.assertAlmostEqual(grid["values"][0][0], abs(value), places=10)

    def check_limit(self, found, key, parts):
        """In complex doubles, at the witness and along the edge of what is said to be stable."""
        (A, b), (E, e) = ([numpy.array(x, float) for x in part] for part in parts)

        def modulus(z, slow):
            stages = numpy.linalg.solve(numpy.eye(len(b)) - z * A - slow * E, numpy.ones(len(b)))
            return abs(1 + (z * b + slow * e) @ stages)
        if not found[key + "_witness"]:
            return
        z, slow = (complex(*point) for point in found[key + "_witness"])
        self.assertAlmostEqual(abs(slow) / found[key], 1, delta=6e-4)
        self.assertTrue(abs(z) > 1e4 or modulus(z, slow) > 1.1)
        is_disc = key == "explicit_radius"
        for size in [0, *numpy.geomspace(0.05, 1e4, 30)]:
            for angle in numpy.linspace(0.5, 1.5, 9 if is_disc else 2) * numpy.pi:
                slow = found[key + "_stable"] * numpy.exp(1j * angle)
                self.assertLess(modulus(size * (1j if is_disc else -1), slow), 1.1 + 1e-9)

    def test_imex(self):
        for seed in range(SEED, SEED + CASES):
            random = Random(seed)
            nodes, sweeps = random_nodes(random, random.randint(1, 3)), random.randint(1, 3)
            options, update, q_deltas = self.sdc_options(random, nodes, sweeps)
            slow = [[[entry(random) * (j < i) for j in range(len(nodes))]
                     for i in range(len(nodes))] for _ in range(sweeps)]
            self.write("slow.txt", lines(row for matrix in slow for row in matrix))
            options += " --explicit-file slow.txt"
            parts = [oracle.butcher_tableau(nodes, own, update) for own in (q_deltas, slow)]
            with self.subTest(seed=seed, nodes=lines([nodes]), options=options):
                found = self.result(f"order {options}")
                self.assertEqual(
                    [found[key] for key in ("order", "implicit_order", "explicit_order")],
                    [oracle.additive_order(parts), *(oracle.order(*part)[0] for part in parts)])
                found = self.result(
                    f"stability {options} --at -7/5,0 --explicit-at 3/7,0 --growth 0.1")
                value = oracle.split_step(parts, [Fraction(-7, 5), Fraction(3, 7)])
                self.assertEqual(found["value"], [float(value), 0])
                for key in ("explicit_radius", "advection_limit"):
                    self.check_limit(found, key, parts)

    def test_tableaux(self):
        for seed in range(SEED, SEED + 2 * CASES):
            A, b = random_tableau(Random(seed))
            with self.subTest(seed=seed, tableau=lines([*A, b])):
                self.check_stability(self.tableau_options(A, b), A, b)
                self.check_order(self.tableau_options(A, b), A, b)

    def test_many_sweeps_agree_with_their_tableau(self):
        """Past 64 stages the sweeps are analysed in balls, and a tableau is always exact."""
        for seed in range(SEED, SEED + CASES // 8):
            random = Random(seed)
            nodes = random_nodes(random, 2)
            options, update, q_deltas = self.sdc_options(random, nodes, 33)
            A, b = oracle.butcher_tableau(nodes, q_deltas, update)
            with self.subTest(seed=seed, nodes=lines([nodes]), options=options):
                for verb in ("stability --at -7/5,0", "order"):
                    sweeps, tableau = (self.result(f"{verb} {method}")
                                       for method in (options, self.tableau_options(A, b)))
                    for key in list(sweeps)[list(sweeps).index("rk") + 1:]:
                        # The stages of the tableau are those of all sweeps, not of the last.
                        is_free = "evidence" in key or key in ("witness", "max_stage_infinity")
                        if not is_free and (sweeps[key] or not key.startswith("exact")):
                            self.assertEqual(sweeps[key], tableau[key], key)
                    if verb != "order":
                        self.assertEqual(sweeps["value"],
                                         [float(oracle.step(A, b, Fraction(-7, 5))[1]), 0])
