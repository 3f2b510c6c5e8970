"""Textbook definitions in exact fractions. Slow, plain, and with no code of the library.

A polynomial is a list of coefficients in ascending powers, with no zero at its end.
"""
from collections import Counter
from fractions import Fraction
from functools import cache, reduce
from itertools import count, product, zip_longest
from math import factorial, prod


def dot(a, b):
    return sum((x * y for x, y in zip(a, b) if x and y), Fraction(0))


def apply(matrix, vector):
    return [dot(row, vector) for row in matrix]


def matrix_product(a, b):
    return [[dot(row, column) for column in zip(*b)] for row in a]


def combined(a, factor, b):
    return [[x + factor * y for x, y in zip(*rows)] for rows in zip(a, b)]


def diagonal(entries):
    return [[Fraction(x if i == j else 0) for j in range(len(entries))]
            for i, x in enumerate(entries)]


def eliminate(a, b):
    """The determinant of a, and a⁻¹b or None."""
    rows, size, determinant = [[*left, *right] for left, right in zip(a, b)], len(a), Fraction(1)
    for k in range(size):
        pivot = next((i for i in range(k, size) if rows[i][k]), None)
        if pivot is None:
            return 0, None
        rows[k], rows[pivot] = rows[pivot], rows[k]
        determinant *= rows[k][k] if pivot == k else -rows[k][k]
        rows[k] = [x / rows[k][k] for x in rows[k]]
        for i in range(size):
            if i != k and rows[i][k]:
                rows[i] = [x - rows[i][k] * y for x, y in zip(rows[i], rows[k])]
    return determinant, [row[size:] for row in rows]


def add(p, q, factor=1):
    result = [Fraction(x + factor * y) for x, y in zip_longest(p, q, fillvalue=0)]
    while result and not result[-1]:
        result.pop()
    return result


def multiply(p, q):
    return reduce(add, ([0] * k + [c * x for x in q] for k, c in enumerate(p)), [])


def divide(p, q):
    quotient = []
    while len(p) >= len(q):
        term = [0] * (len(p) - len(q)) + [p[-1] / q[-1]]
        quotient, p = add(quotient, term), add(p, multiply(term, q), -1)
    return quotient, p


def gcd(p, q):
    while q:
        p, q = q, divide(p, q)[1]
        q = [x / q[-1] for x in q]
    return p


def evaluate(p, x):
    return sum((c * x ** k for k, c in enumerate(p)), Fraction(0))


def derivative(p):
    return [k * c for k, c in enumerate(p)][1:]


def lagrange(points, j):
    return reduce(multiply, ([-x / (points[j] - x), 1 / (points[j] - x)]
                             for x in points if x != points[j]), [Fraction(1)])


def interpolate(values):
    points = list(values)
    return reduce(lambda p, j: add(p, lagrange(points, j), values[points[j]]),
                  range(len(points)), [])


def sign_changes(p, low, high):
    """Roots of odd multiplicity in (low, high], by Sturm's theorem. None is infinity."""
    if len(p) < 2:
        return 0
    repeated = gcd(p, derivative(p))
    chain = [divide(p, repeated)[0]]
    chain.append(derivative(chain[0]))
    while len(chain[-1]) > 1:
        rest = divide(chain[-2], chain[-1])[1]
        chain.append([-x / abs(rest[-1]) for x in rest])

    def variations(x):
        values = [q[-1] if x is None else evaluate(q, x) for q in chain]
        signs = [value > 0 for value in values if value]
        return sum(a != b for a, b in zip(signs, signs[1:]))
    return variations(low) - variations(high) - sign_changes(repeated, low, high)


def is_never_negative(p, end=None):
    """On (0, end]."""
    return not p or (next(c for c in p if c) > 0 and sign_changes(p, 0, end) == 0)


def mirrored(p):
    return [c * (-1) ** k for k, c in enumerate(p)]


def has_only_right_roots(p):
    """Routh's test on p(−z)."""
    coefficients = mirrored(p)[::-1]
    upper, lower = coefficients[::2], coefficients[1::2]
    for _ in range(len(p) - 1):
        if not lower or upper[0] * lower[0] <= 0:
            return False
        upper, lower = lower, [x - upper[0] / lower[0] * y
                               for x, y in zip_longest(upper[1:], lower[1:], fillvalue=0)]
    return True


def real_margin(top, bottom):
    """D² − N² at z = −x."""
    return mirrored(add(multiply(bottom, bottom), multiply(top, top), -1))


def imaginary_margin(top, bottom):
    """|D|² − |N|² at z = iy, in powers of y²."""
    return mirrored(add(multiply(bottom, mirrored(bottom)), multiply(top, mirrored(top)), -1)[::2])


def squared_modulus(p, re, im):
    a = b = 0
    for c in reversed(p):
        a, b = a * re - b * im + c, a * im + b * re
    return a * a + b * b


def integrals(nodes, ends):
    primitives = [[0] + [c / (k + 1) for k, c in enumerate(lagrange(nodes, j))]
                  for j in range(len(nodes))]
    return [[evaluate(p, end) for p in primitives] for end in ends]


def butcher_tableau(nodes, q_deltas, update, start="copy"):
    """A and b. The first stages are copies of the start, which a start from zero leaves unused."""
    size, Q = len(nodes), integrals(nodes, nodes)
    stages = size * (len(q_deltas) + 1)
    A = [[Fraction(0)] * stages for _ in range(size)]
    for k, q_delta in enumerate(q_deltas):
        for rest, own in zip(combined(Q, -1, q_delta), q_delta):
            if k == 0 and start == "zero":
                rest = [Fraction(0)] * size
            A.append([Fraction(0)] * (k * size) + rest + own)
            A[-1] += [Fraction(0)] * (stages - len(A[-1]))
    if update == "quadrature":
        return A, [Fraction(0)] * (stages - size) + integrals(nodes, [1])[0]
    ends = [evaluate(lagrange(nodes, j), 1) for j in range(size)]
    return A, matrix_product([ends], A[-size:])[0]


def step(A, b, z):
    """det(I − zA), and R(z) or None."""
    determinant, stages = eliminate(combined(diagonal([1] * len(b)), -z, A), [[1]] * len(b))
    return determinant, stages and 1 + z * dot(b, [row[0] for row in stages])


def stability_function(A, b):
    top, bottom = {}, {}
    for z in map(Fraction, count()):
        determinant, value = step(A, b, z)
        if determinant:
            top[z], bottom[z] = value * determinant, determinant
        if len(top) > len(b):
            break
    top, bottom = interpolate(top), interpolate(bottom)
    common = gcd(top, bottom)
    common = [x / common[0] for x in common]
    return divide(top, common)[0], divide(bottom, common)[0]


@cache
def trees(vertices):
    """A tree is the sorted tuple of its branches."""
    if vertices == 1:
        return {()}
    return {tuple(sorted((*stem, branch))) for size in range(1, vertices)
            for stem in trees(vertices - size) for branch in trees(size)}


def vertices_of(tree):
    return 1 + sum(map(vertices_of, tree))


def density(tree):
    return vertices_of(tree) * prod(map(density, tree))


def symmetry(tree):
    return prod(factorial(n) * symmetry(branch) ** n for branch, n in Counter(tree).items())


def order(A, b):
    """The order, and the square of the principal error norm."""
    @cache
    def slopes(tree):
        return [prod(column) for column in
                zip([1] * len(b), *(apply(A, slopes(branch)) for branch in tree))]
    for n in count(1):
        squares = sum(((dot(b, slopes(tree)) - Fraction(1, density(tree))) / symmetry(tree)) ** 2
                      for tree in trees(n))
        if squares:
            return n - 1, squares


def linear_order(A, b):
    vector = [1] * len(b)
    for n in count(1):
        if dot(b, vector) != Fraction(1, factorial(n)):
            return n - 1
        vector = apply(A, vector)


def stage_order(A, b, times=None):
    c = times or apply(A, [1] * len(b))
    for q in count(1):
        if apply([*A, b], [x ** (q - 1) for x in c]) != [Fraction(x ** q, q) for x in [*c, 1]]:
            return q - 1


def nilpotency_index(matrix):
    power = matrix
    for index in range(1, len(matrix) + 1):
        if not any(map(any, power)):
            return index
        power = matrix_product(power, matrix)
    return None


def characteristic_polynomial(matrix):
    size = len(matrix)
    return interpolate({x: eliminate(combined(diagonal([x] * size), -1, matrix), matrix)[0]
                        for x in map(Fraction, range(size + 1))})


def split_step(parts, zs):
    """R of an additive method at real points, for a list of (A, b)."""
    b = [[0] * len(parts[0][1])]
    A = b * len(b[0])
    for (own_A, own_b), z in zip(parts, zs):
        A, b = combined(A, z, own_A), combined(b, z, [own_b])
    return step(A, b[0], 1)[1]


def additive_order(parts):
    """Every tree, with every choice of the part at each vertex."""
    @cache
    def slopes(tree):
        choices = product(*([tuple(apply(A, vector)) for A, _ in parts for vector in slopes(branch)]
                            for branch in tree))
        return {tuple(map(prod, zip([1] * len(parts[0][1]), *choice))) for choice in choices}
    for n in count(1):
        if any(dot(b, vector) != Fraction(1, density(tree))
               for tree in trees(n) for vector in slopes(tree) for _, b in parts):
            return n - 1
