"""Exact linkages of random proportions, special and ordinary, as `from_dict` takes them."""

import numpy as np

import kinlib as kl
from kinlib.catalog.linkages import meet
from tests.helpers import disguise

FOUR_BAR = "ground=OQ crank=OA coupler=AB rocker=QB"


def described(links, inputs=("crank",), sliders=(), **points):
    """Links are written as "crank=OA", and each slider as (guide, block, point, direction)."""
    return {
        "points": {name: [z.real, z.imag] for name, z in points.items()},
        "links": {k: list(on) for k, on in (link.split("=") for link in links.split())},
        "inputs": list(inputs),
        "sliders": {
            f"slide{k}": {"links": [a, b], "at": at, "direction": [way.real, way.imag]}
            for k, (a, b, at, way) in enumerate(sliders)
        },
    }


def turn(rng):
    return np.exp(1j * rng.uniform(0.6, 2.4) * rng.choice([-1, 1]))


def parallelogram(rng):
    a, q = rng.uniform(1, 2.5) * turn(rng), rng.uniform(3, 6)
    return described(FOUR_BAR, O=0, Q=q, A=a, B=q + a)


def rhombus(rng):
    q = rng.uniform(2, 5)
    return described(FOUR_BAR, O=0, Q=q, A=(a := q * turn(rng)), B=q + a)


def _mirrored(z, p, q):
    return p + (q - p) * np.conj((z - p) / (q - p))


def crossed_parallelogram(rng):
    a, q = rng.uniform(1, 2.5) * turn(rng), rng.uniform(3, 6)
    return described(FOUR_BAR, O=0, Q=q, A=a, B=_mirrored(q + a, a, q))


def kite(rng):
    q, long = rng.uniform(1.5, 2.5), rng.uniform(3, 5)
    return described(FOUR_BAR, O=0, Q=q, A=(a := q * turn(rng)), B=meet(a, long, q, long, 1, ""))


def change_point(rng):
    crank, rocker, q = rng.uniform([1, 2, 4], [1.8, 3.5, 6])
    a = crank * turn(rng)
    return described(FOUR_BAR, O=0, Q=q, A=a, B=meet(a, q + crank - rocker, q, rocker, -1, ""))


def crank_equals_rod(rng):
    a = rng.uniform(2, 4) * np.exp(1j * rng.uniform(0.3, 1.1))
    links = "ground=O crank=OA rod=AB block=B"
    return described(links, sliders=[("ground", "block", "B", 1)], O=0, A=a, B=2 * a.real)


def pin_through_the_pivot(rng):
    q = rng.uniform(2, 4)
    a, links = q * turn(rng), "ground=OQ crank=OA block=A lever=QB"
    way = (a - q) / abs(a - q)
    return described(links, sliders=[("lever", "block", "A", way)], O=0, Q=q, A=a, B=q + 3 * way)


def peaucellier(rng):
    crank, long, side = rng.uniform([1.5, 5, 2.6], [1.7, 5.2, 3])
    p = crank + crank * np.exp(1j * rng.uniform(-0.7, 0.7))
    a, b = (meet(0, long, p, side, mode, "") for mode in (1, -1))
    links = "ground=OC crank=CP oa=OA ob=OB pa=PA pb=PB aq=AQ bq=BQ"
    return described(links, O=0, C=crank, P=p, A=a, B=b, Q=a + b - p)


def flattening_peaucellier(rng):
    """Its rhombus closes up before the crank reaches a limit."""
    crank, long, side = rng.uniform([2.4, 5, 2.6], [2.6, 5.2, 3])
    p = crank + crank * np.exp(1j * rng.uniform(1.55, 1.65))
    a, b = (meet(0, long, p, side, mode, "") for mode in (1, -1))
    links = "ground=OC crank=CP oa=OA ob=OB pa=PA pb=PB aq=AQ bq=BQ"
    return described(links, O=0, C=crank, P=p, A=a, B=b, Q=a + b - p)


def two_parallelograms(rng):
    a, q, r = rng.uniform(1, 2) * turn(rng), rng.uniform(3, 5), rng.uniform(3, 5)
    r = q + r * rng.choice([1, np.exp(0.3j)])
    return described(
        "ground=OQR crank=OA coupler=AB rocker=QB rod=BC last=RC",
        O=0, Q=q, R=r, A=a, B=q + a, C=r + a,
    )  # fmt: skip


def pantograph(rng):
    a, c = rng.uniform(2, 3) * np.exp(0.3j), rng.uniform(3.5, 5) * turn(rng) * np.exp(0.3j)
    links = "ground=O crank=OA second=OC left=AB right=CB"
    return described(links, ["crank", "second"], O=0, A=a, C=c, B=a + c)


def parallelogram_in_a_triad(rng):
    a, (q, r) = rng.uniform(1, 1.5) * turn(rng), rng.uniform([3, 9], [4, 10])
    a *= np.sign(a.imag)
    c, d = q / 2 + a + 2j, r + 4j + 0.3 * turn(rng)
    links = "ground=OQR crank=RD rod=DC plate=ABC left=OA right=QB"
    return described(links, O=0, Q=q, R=r, A=a, B=q + a, C=c, D=d)


def hart(rng):
    """An inversor: a crossed parallelogram that hangs from a point of one side."""
    b, d, k = 3 * np.exp(1j * rng.uniform(1, 1.2)), rng.uniform(4.5, 5.5), rng.uniform(0.35, 0.45)
    c, o, p = _mirrored(b + d, b, d), k * b, k * d
    links, pivot = "ground=OG crank=GP ab=OAB ad=APD bc=BQC cd=CD", (o + p) / 2 + 0.8j * (p - o)
    return described(links, O=o, G=pivot, A=0, B=b, C=c, D=d, P=p, Q=c + k * (b - c))


def three_cranks(rng):
    a, q, r = rng.uniform(1, 2) * turn(rng), rng.uniform(3, 6), complex(*rng.uniform(1.5, 3, 2))
    links = "ground=OQR coupler=ABC crank=OA second=QB third=RC"
    return described(links, O=0, Q=q, R=r, A=a, B=q + a, C=r + a)


def trammel(rng):
    a = rng.uniform(2, 4) * np.exp(1j * rng.uniform(0.3, 1.2))
    sliders = [("ground", "block", "B", 1), ("ground", "shoe", "C", 1j)]
    links = "ground=O crank=OA bar=BAC block=B shoe=C"
    return described(links, sliders=sliders, O=0, A=a, B=2 * a.real, C=2j * a.imag)


def elliptical_gears(rng):
    data = kl.catalog.elliptical_gears(rng.uniform(2, 3), rng.uniform(0.2, 0.6)).to_dict()
    return data | {"points": data["points"] | {"B": [1.0, 1.0]}} | {
        "links": data["links"] | {"driven": ["Q", "B"]}
    }  # fmt: skip


def three_planets(rng):
    sun, planet = rng.uniform([1.5, 0.8], [2.5, 1.2])
    ways = dict(zip("ABC", np.exp(2j * np.pi * np.arange(3) / 3), strict=True))
    links = "ground=O sun=O carrier=OABC a=A b=B c=C"
    data = described(links, ["sun"], O=0, **{p: (sun + planet) * u for p, u in ways.items()})

    def mesh(link, radius, p):
        at, circles = radius * ways[p], [([0, 0], radius), (data["points"][p], planet)]
        profiles = [{"shape": "circle", "centre": c, "radius": r} for c, r in circles]
        return {"kind": "rolling", "links": [link, p.lower()], "at": [at.real, at.imag]} | {
            "profiles": profiles
        }

    wheels = {"sun": sun, "ground": sun + 2 * planet}
    return data | {"contacts": {k + p: mesh(k, r, p) for k, r in wheels.items() for p in ways}}


def crank_rocker(rng):
    """At least 0.15 from a change point."""
    crank, rocker, q, spare = rng.uniform([1, 2.5, 4, 0.15], [1.5, 3.5, 6, 0.5])
    a, coupler = crank * turn(rng), q + crank - rocker + spare
    return described(FOUR_BAR, O=0, Q=q, A=a, B=meet(a, coupler, q, rocker, -1, ""))


def triple_rocker(rng):
    crank, rocker, q, lack = rng.uniform([2, 2.8, 4.5, 0.15], [2.3, 3.5, 6, 0.5])
    a, coupler = crank * np.exp(1j * rng.uniform(0.6, 1.5)), q + crank - rocker - lack
    return described(FOUR_BAR, O=0, Q=q, A=a, B=meet(a, coupler, q, rocker, 1, ""))


SPECIAL = [
    parallelogram, rhombus, crossed_parallelogram, kite, change_point, crank_equals_rod,
    pin_through_the_pivot, peaucellier, flattening_peaucellier, two_parallelograms, pantograph,
    parallelogram_in_a_triad, hart, three_cranks, trammel, elliptical_gears, three_planets,
]  # fmt: skip
ORDINARY = [crank_rocker, triple_rocker]


def placed(kind, rng):
    """One of this kind, turned and shifted at random."""
    return disguise(kind(rng), np.exp(1j * rng.uniform(0, 7)), complex(*rng.uniform(-3, 3, 2)))


def typed(value, digits):
    """The same data, with every number rounded."""
    if isinstance(value, dict):
        return {key: typed(entry, digits) for key, entry in value.items()}
    if isinstance(value, list):
        return [typed(entry, digits) for entry in value]
    return round(value, digits) if isinstance(value, float) else value
