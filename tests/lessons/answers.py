"""Answers as students write them, which share no code with the checks or the worked solutions."""

import itertools
from collections import Counter
from fractions import Fraction

import mpmath
import networkx as nx
import numpy as np
import scipy.linalg
import sympy as sp
from numpy import cos, exp, pi, sin, sqrt
from numpy.linalg import det, eigvalsh, inv, solve
from numpy.polynomial import Chebyshev, Polynomial

import kinlib as kl

T = sp.Symbol("t")


def foot(m, poses):
    return kl.place(kl.catalog.jansen_leg(m=m), np.linspace(0, 2 * pi, poses)).point("F").value


def coupler(a1, a2, a3, a4, theta, along, across, direction=np.angle):
    d = a1 - a2 * exp(1j * theta)
    theta3 = direction(d) + np.arccos((a3**2 + abs(d) ** 2 - a4**2) / (2 * a3 * abs(d)))
    return a2 * exp(1j * theta) + (along + 1j * across) * exp(1j * theta3)


def piston(a2, a3, b, theta, h):
    def x(theta):
        return a2 * cos(theta) + sqrt(a3**2 - (b - a2 * sin(theta)) ** 2)

    return (x(theta + h) - x(theta - h)) / (2 * h)


def lever(a1, a2, theta):
    square = a1**2 + a2**2 - 2 * a1 * a2 * cos(theta)
    return a2 * (a2 - a1 * cos(theta)) / square, a1 * a2 * (a1**2 - a2**2) * sin(theta) / square**2


def transmission(a1, a2, a3, a4):
    mu = np.arccos(
        (a3**2 + a4**2 - abs(a1 - a2 * exp(1j * pi * np.arange(8) / 4)) ** 2) / 2 / a3 / a4
    )
    return np.minimum(mu, pi - mu).min()


def misfit(vcv_at, acj_at, q, h=1e-6):
    return np.array([(vcv_at(q + step) - vcv_at(q)) / h for step in h * np.eye(2)]) - acj_at(q)


def kind(acj, zero=1e-9):
    low, high = eigvalsh(acj)[[0, -1]]
    if low < -zero and high > zero:
        return "Saddle"
    return "MINIMUM" if low > zero else "Maximum " if high < -zero else "undecided"


def shortcut(acj):
    if abs(det(acj)) < 1e-9:
        return "undecided"
    return "saddle" if det(acj) < 0 else "minimum" if acj[0, 0] > 0 else "maximum"


def newton(vcv_at, acj_at, q, steps):
    for _ in range(steps):
        q -= inv(acj_at(q)) @ vcv_at(q)
    return q


def span(a1, a2, a3, a4, a5, theta2, theta5):
    return np.hypot(a1 + a5 * cos(theta5) - a2 * cos(theta2), a5 * sin(theta5) - a2 * sin(theta2))


def wrench(twists):
    return np.roll(scipy.linalg.null_space(twists.T)[:, 0], 3)


def one_for_each_limb(limbs, actuated, rows):
    return inv([inv(limb[rows])[joint] for limb, (_, joint) in zip(limbs, actuated, strict=False)])


def sylvester(f, g, dtype=float):
    return np.array(kl.elimination.sylvester(f, g), dtype)


def fitted(first, second, samples, fit=np.polyfit):
    values = [det(sylvester(first @ [u**2, u, 1], second @ [u**2, u, 1])) for u in samples]
    return fit(samples, values, 8)


def half_angles(matrix, theta):
    a, b, c = matrix.T @ [1, cos(theta), sin(theta)]
    return 2 * np.arctan(np.roots([a - b, 2 * c, a + b]))


def companion(a2, a1, a0, n):
    return np.linalg.eigvals(
        np.block([[np.zeros((n, n)), np.eye(n)], [-solve(a2, a0), -solve(a2, a1)]])
    )


def arc(r0, r1, r2, psi, theta, cosine=cos):
    x, y, z = -sin(r1) * cos(theta), -sin(r1) * sin(theta), cosine(r1)
    x, z = x * cosine(r0) + z * sin(r0), z * cosine(r0) - x * sin(r0)
    return np.arccos(sin(r2) * (x * cos(psi) + y * sin(psi)) + z * cosine(r2))


def changes(values):
    return sum((a > 0) != (b > 0) for a, b in itertools.pairwise(values))


def horner(coefficients, x):
    return sum(c * x**k for k, c in enumerate(coefficients[::-1]))


def degrees(edges):
    return Counter(Counter(link for pin in edges for link in pin).values())


def rigid(edges, most=0, sizes=range(3, 11), links=None):
    links = links or sorted({link for pin in edges for link in pin})
    sets = (s for size in sizes for s in itertools.combinations(links, size))
    return any(3 * len(s) - 3 - 2 * sum(a in s and b in s for a, b in edges) <= most for s in sets)


def by_neighbours(edges):
    graph = nx.Graph(edges)
    return len({tuple(sorted(graph.degree[b] for b in graph[a])) for a in graph})


def pins(*cycles):
    return {tuple(sorted(pin)) for cycle in cycles for pin in itertools.pairwise(cycle)}


def names(cycle):
    ring = cycle[:-1]
    return (f"l{ring[k - 1]}T{link}T{cycle[k + 1]}" for k, link in enumerate(ring))


def speed_up(moving, holding, limit):
    return sqrt(np.maximum((limit - holding) / moving, (-limit - holding) / moving).min())


def inverse_acjs(vcv, acj, size=lambda x: x):
    (a, b), (c, d) = vcv.real, vcv.imag
    k = np.array([[d, -b], [-c, a]]) / size(a * d - b * c)
    return -np.einsum("ip,pjl,ja,lb->iab", k, [acj.real, acj.imag], k, k)


def trees(edges):
    return det(nx.laplacian_matrix(nx.Graph(edges)).toarray()[1:, 1:])


def flywheel(torques, speed, fluctuation, steps):
    return np.ptp(np.cumsum(np.mean(torques) - torques)) * 2 * pi / steps / speed**2 / fluctuation


RIGHT = [
    ("0.1", lambda r, a: r * sp.exp(sp.I * sp.pi * sp.nsimplify(a) / 180)),
    ("0.1", lambda r, a: r * mpmath.expjpi(a / 180)),
    ("0.4", lambda m: np.ptp(foot(m, 360).imag)),
    ("1.1", lambda links, pins: Fraction(3 * links - 3 - 2 * (sum(pins) - len(pins)))),
    ("1.2", coupler),
    ("2.2", lambda *case: piston(*case, 1e-5)),
    ("2.4", transmission),
    ("2.5", lambda *case: map(mpmath.mpf, lever(*case))),
    ("2.5", lambda *case: (np.array([lever(*case)[0]]), sp.Float(lever(*case)[1]))),
    ("3.4", lambda vcv, v: inv([vcv.real, vcv.imag]) @ [[v.real], [v.imag]]),
    ("3.4", lambda g, v: mpmath.lu_solve([list(g.real), list(g.imag)], [v.real, v.imag])),
    ("4.4", lambda *case: np.abs(misfit(*case)).max() < 1e-4),
    ("4.4", lambda *case: sp.Float(np.abs(misfit(*case, 1e-4)).max()) < 0.005),
    ("5.1", kind),
    ("5.2", lambda acj: -scipy.linalg.eigh(acj, subset_by_index=[0, 0])[1]),
    ("5.5", lambda *case: newton(*case, 5)),
    ("6.1", lambda *c: abs((c[2] ** 2 + c[3] ** 2 - span(*c) ** 2) / (2 * c[2] * c[3])) < 1),
    ("7.2", lambda lift, ac: max(-lift - ac)),
    ("7.2", lambda lift, ac: max(0, *(-lift - ac))),
    (
        "8.2",
        lambda s: [
            s[:3] @ s[3:] / (s[:3] @ s[:3]),
            sp.Matrix(np.cross(s[:3], s[3:]) / (s[:3] @ s[:3])),
        ],
    ),
    ("8.4", lambda limbs: scipy.linalg.null_space(np.hstack(limbs).T).shape[1]),
    ("8.5", lambda twists: sp.Matrix(-1e-7 * wrench(twists))),
    ("8.5", lambda twists: 1e9 * wrench(twists)[:, None]),
    ("10.1", lambda x, h: (sum(a * layer for a, layer in zip(row, h, strict=True)) for row in x)),
    ("11.1", lambda a, b, c: a * (1 + T**2) + b * (1 - T**2) + 2 * c * T),
    ("11.1", lambda a, b, c: sp.Poly(a * (1 + T**2) + b * (1 - T**2) + 2 * c * T, T)),
    ("11.1", lambda a, b, c: np.poly1d([(b - a) / 2, -c, -(a + b) / 2])),
    ("11.2", lambda f, g: f[0] ** (len(g) - 1) * np.polyval(g, np.roots(f)).prod()),
    ("11.4", lambda f, g: np.divide(*scipy.linalg.null_space(sylvester(f, g))[-2:])),
    ("11.5", lambda *arrays: fitted(*arrays, np.arange(-4, 5))),
    ("11.5", lambda *arrays: fitted(*arrays, np.arange(9))),
    ("11.5", lambda *arrays: fitted(*arrays, np.linspace(-1, 2, 12), Polynomial.fit)),
    ("11.5", lambda *arrays: fitted(*arrays, np.linspace(-1, 1, 12), Chebyshev.fit)),
    ("12.2", half_angles),
    ("12.2", lambda *case: set(half_angles(*case) % (2 * pi))),
    ("12.2", lambda *case: sp.FiniteSet(*half_angles(*case))),
    ("12.4", lambda p: Polynomial(p[::-1]) // Polynomial([1, 0, 1])),
    ("12.5", lambda *matrices: frozenset(companion(*matrices, len(matrices[0])))),
    ("13.1", arc),
    ("13.2", lambda p, fences: changes([horner(p, x) for x in fences])),
    ("13.2", lambda p, fences: changes([sp.Poly(p, T).eval(x) for x in fences])),
    ("13.2", lambda p, fences: changes([np.polyval(p, x) for x in fences])),
    ("13.5", lambda p, low, high: sp.Poly(p, T).sqf_part().count_roots(low, high)),
    ("14.2", lambda edges: (degrees(edges)[d] for d in (2, 3, 4))),
    ("14.4", rigid),
    ("15.1", names),
    ("15.2", lambda cycle, chosen: len(pins(cycle) - pins(*chosen))),
    ("15.4", lambda z: (np.angle(z[3] - z[2]) - np.angle(z[1] - z[0])) % (2 * pi)),
    ("15.5", lambda *linkage: reversed([*map(len, kl.topology.assur_groups(*linkage))])),
    ("16.1", lambda values: np.isclose(abs(values), 1).sum()),
    ("16.1", lambda values: sum(abs(abs(values) - 1) < 1e-9)),
    ("16.4", lambda values: changes([*values, values[0]]) or 1),
    ("17.5", speed_up),
    ("A.3", inverse_acjs),
    ("C.1", lambda p: sp.Poly(p, T).discriminant()),
    ("D.1", trees),
    ("D.2", lambda edges: len(list(nx.simple_cycles(nx.Graph(edges))))),
    ("E.2", lambda *case: flywheel(*case, len(case[0]))),
]

# Each is right for the usual cases, and wrong for others that the exercise allows.
NARROW = [
    ("0.1", lambda r, a: r * exp(1j * np.radians(abs(a)))),
    ("0.4", lambda m: 1.0015 * np.ptp(foot(m, 720).imag)),
    ("1.1", lambda links, pins: 3 * (links - 1) - 2 * (sum(pins) - 7)),
    ("1.2", lambda *case: coupler(*case, direction=lambda d: np.arctan(d.imag / d.real))),
    ("2.2", lambda a2, a3, b, theta: piston(a2, a3, abs(b), theta, 1e-5)),
    ("2.5", lambda *case: (lever(*case)[0], abs(lever(*case)[1]) * np.sign(sin(case[2])))),
    ("3.1", lambda vcv, rate: abs(vcv[0] / vcv[1]) * rate),
    ("4.4", lambda *case: np.abs(misfit(*case)).max() < 0.04),
    ("4.4", lambda *case: abs(misfit(*case).sum()) < 1e-4),
    ("5.1", lambda acj: kind(acj, 1e-7)),
    ("5.2", lambda acj: np.linalg.eig(acj)[1][:, (np.linalg.eig(acj)[0] < 0).argmax()]),
    ("5.5", lambda *case: newton(*case, 4)),
    ("6.1", lambda *c: c[3] - c[2] <= span(*c) <= c[2] + c[3]),
    ("7.2", lambda lift, ac: abs(min(lift + ac))),
    ("8.4", lambda limbs: 6 - np.linalg.matrix_rank(np.hstack(limbs[:3]))),
    ("8.5", lambda twists: np.roll([*solve(twists[:5].T, -twists[5]), 1], 3)),
    ("9.1", lambda g, rows, v: g @ solve(g[np.isin(range(6), rows)], v)),
    ("9.2", one_for_each_limb),
    ("10.1", lambda x, h: [x[j, 0] * h[0] + x[j, 1] * h[1] for j in range(2)]),
    ("11.1", lambda a, b, c: [1, 2 * c / (a - b), (a + b) / (a - b)]),
    ("11.2", lambda f, g: det(sylvester(f, g, int))),
    ("11.4", lambda f, g: np.cross(f, g)[0] / np.cross(f, g)[1]),
    ("12.4", lambda p: np.abs(np.polydiv(p, [1, 0, 1])[0])),
    ("12.5", lambda *matrices: companion(*matrices, 2)),
    ("13.1", lambda *case: arc(*case, cosine=lambda r: sqrt(1 - sin(r) ** 2))),
    ("13.2", lambda p, fences: changes(np.polyval(np.array(p, float), np.array(fences, float)))),
    ("14.2", lambda e: (n := degrees(e))[2] and (n[2], n[3], n.total() - n[2] - n[3])),
    ("14.4", lambda edges: rigid(edges, links=range(8))),
    ("14.5", by_neighbours),
    ("15.2", lambda cycle, chosen: len(pins(cycle) - pins(*chosen[:2]))),
    (
        "15.5",
        lambda *c: {2: [2, 2, 2], 4: [2, 4], 6: [6]}[max(map(len, kl.topology.assur_groups(*c)))],
    ),
    ("16.1", lambda values: sum(abs(abs(values) - 1) < 0.005)),
    ("16.4", lambda values: max(1, sum(values * np.roll(values, 1) < -1e-12))),
    ("16.5", lambda u, columns: [det(np.c_[u[:, sorted(columns)], column]) for column in u.T]),
    ("17.5", lambda moving, holding, limit: speed_up(moving[:, :2], holding[:, :2], limit)),
    ("A.3", lambda vcv, acj: inverse_acjs(vcv, acj, abs)),
    ("C.1", lambda p: sp.Poly(p, T).discriminant() * np.sign(p[0])),
    ("E.1", lambda m, acs, speed: -(m[0] * acs[0] + m[1] * acs[1] + m[2] * acs[2]) * speed**2),
    ("E.2", lambda *case: flywheel(*case, 36)),
]

# Wrong answers, and some words of the hint that each deserves.
DIAGNOSED = [
    ("0.1", lambda r, a: r * exp(-1j * np.radians(a)), "clockwise"),
    ("2.2", lambda *case: piston(*case, 0.01), "nearly right"),
    ("2.5", lambda *case: np.multiply(lever(*case), [1, -1]), "VC. Not right: the AC. The size is"),
    ("2.5", lambda *case: np.round(lever(*case), 3), "right, but rounded to 3 decimal places"),
    ("3.4", lambda vcv, v: solve([vcv.real, vcv.imag], [v.real, v.imag])[::-1], "reversed"),
    ("4.4", lambda *case: np.abs(misfit(*case)).max() < 0.04, "as small as 0.01"),
    ("5.1", shortcut, "determinant"),
    ("5.1", lambda acj: kind(acj, 1e-6), "too wide"),
    ("5.5", lambda *case: newton(*case, 20), "exactly five"),
    ("6.1", lambda *c: c[3] - c[2] <= span(*c) <= c[2] + c[3], "a3 is the longer"),
    ("8.5", lambda twists: wrench(twists).round(3), "rounded"),
    ("11.5", lambda *arrays: fitted(*arrays, np.arange(20)), "nearly right"),
    ("12.2", lambda *case: set(np.degrees(half_angles(*case))), "degrees"),
    ("12.2", lambda *case: half_angles(*case).round(2), "rounded to 2"),
    ("13.2", lambda p, xs: changes([horner(p, float(x)) for x in xs]), "Floats"),
    ("14.4", lambda edges: rigid(edges, most=1), "one degree of freedom can still move"),
    ("14.4", lambda edges: rigid(edges, sizes=range(1, 11)), "three or more"),
    ("15.4", lambda z: np.angle((z[3] - z[2]) / (z[1] - z[0]), deg=True), "degrees"),
    ("17.2", lambda b0, u0, qd0, b, u: (b0 * qd0**2 + 2 * u0 - 2 * u) / b, "square"),
    ("D.1", lambda edges: int(trees(edges) - 1e-9), "Round"),
]
