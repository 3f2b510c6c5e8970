"""The nilpotent diagonals of two or three rational nodes, against elimination in fractions."""
from fractions import Fraction
from itertools import combinations
from random import Random

import oracle
from support import Case


def minor(Q, indices):
    return oracle.eliminate([[Q[i][j] for j in indices] for i in indices], [[]] * len(indices))[0]


def eliminant(Q):
    """A polynomial in x = 1/d₁, whose roots are those of the solutions."""
    if len(Q) == 2:
        return oracle.add([Q[1][1] / minor(Q, (0, 1)), -2], [0, 0, Q[0][0]])
    a, b, c = (minor(Q, (i,)) for i in range(3))
    ab, ac, bc = (minor(Q, pair) for pair in combinations(range(3), 2))

    def resultant(x):
        # The first equation makes the third unknown linear in y, and the others quadratic in y.
        third = [(3 - a * x) / c, -b / c]
        f = oracle.add(oracle.multiply([ac * x, bc], third), [-3, ab * x])
        g = oracle.add(oracle.multiply([0, minor(Q, range(3)) * x], third), [-1])
        return minor([[*f, 0], [0, *f], [*g, 0], [0, *g]], range(4))
    return oracle.interpolate({x: resultant(x) for x in map(Fraction, range(1, 12))})


class Nilpotent(Case):
    def test_counts_and_digits(self):
        for seed in range(25):
            random = Random(seed)
            nodes = [Fraction(k, 97) for k in sorted(random.sample(range(1, 98), 2 + seed % 2))]
            nodes = [Fraction(0)] * (seed % 3 == 0) + nodes
            skip = nodes.count(0)
            polynomial = eliminant([row[skip:] for row in oracle.integrals(nodes, nodes)[skip:]])
            # The root 0 stands for a solution at infinity.
            polynomial = polynomial[polynomial[0] == 0:]
            self.write("nodes.txt", " ".join(map(str, nodes)))
            with self.subTest(nodes=self.read("nodes.txt")):
                found = self.result("nilpotent --node-file nodes.txt --digits 40")
                self.assertEqual(found["complete"], found["solutions"] in (2, 6))
                self.assertEqual(found["solutions"], len(polynomial) - 1)
                self.assertEqual(found["real_solutions"],
                                 oracle.sign_changes(polynomial, 0, None)
                                 + oracle.sign_changes(oracle.mirrored(polynomial), 0, None))
                for diagonal in found["diagonals"]:
                    below, above = (oracle.evaluate(polynomial, 1 / Fraction(diagonal[skip])
                                                    * (1 + Fraction(side, 10 ** 39)))
                                    for side in (-1, 1))
                    self.assertLess(below * above, 0)
