"""Loop equations in sympy, from nothing but a linkage's graph."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
import sympy as sp

from kinlib import topology
from kinlib.errors import KinlibError
from kinlib.planar.motion import Motion, require_pose
from kinlib.topology.graphs import Link, as_linkage
from kinlib.topology.naming import lines


class LoopEquations:
    """The equations of Parrish, McCarthy and Eppstein, in their names (lesson 15).

    Every symbol is real.

    Parameters
    ----------
    chain : networkx.Graph or list of pairs
        The linkage's graph, with a node for each link and an edge for each pin. It must have one
        freedom and no rigid part.
    ground : int or str
        The fixed link.
    input : int or str
        The driven link, which is pinned to the ground.

    Attributes
    ----------
    cycles, terms, groups : list
        The rooted cycle basis, its FTLA terms and the Assur groups.
    unknowns : list of sympy.Symbol
        The links' angles, group by group.
    real, complex : sympy.Matrix
        Columns that are zero in every pose: x and then y for each loop, or one complex sum.
    jacobian : sympy.Matrix
        The derivatives of `real` with respect to `unknowns`.
    factors : list of sympy.Expr
        One determinant for each Assur group. Their product is that of the Jacobian.

    Examples
    --------
    >>> import kinlib as kl
    >>> four_bar = kl.LoopEquations([(1, 2), (2, 3), (3, 4), (4, 1)], ground=1, input=2)
    >>> four_bar.factors
    [-L2t3t4*L3t4t1*sin(th3 - th4)]
    """

    def __init__(self, chain: Any, ground: Link, input: Link) -> None:
        self.chain, self.ground, self.input = as_linkage(chain, ground, input), ground, input
        self.cycles = topology.rooted_cycle_basis(self.chain, ground, input)
        self.terms = topology.ftla(self.chain, ground, input)
        self.groups = topology.assur_groups(self.chain, ground, input)
        self.unknowns = [_symbol(f"th{link}") for group in self.groups for link in group]

    @cached_property
    def real(self) -> sp.Matrix:
        """A column that is zero in every pose: x and then y, for each loop in turn."""
        return sp.Matrix(
            [sums for pair in zip(*map(self._sums, (sp.cos, sp.sin)), strict=True) for sums in pair]
        )

    @cached_property
    def complex(self) -> sp.Matrix:
        """The same, as one complex sum for each loop."""
        return sp.Matrix(self._sums(lambda angle: sp.exp(sp.I * angle)))

    @cached_property
    def jacobian(self) -> sp.Matrix:
        """The derivatives of `real` with respect to `unknowns`."""
        return self.real.jacobian(self.unknowns)

    @cached_property
    def factors(self) -> list[sp.Expr]:
        """One determinant for each Assur group. Their product is that of the Jacobian."""
        # A group's own loops are the combinations of the basis that pass no pin of a later link.
        crossings = [
            [
                ((a, b) in steps) - ((b, a) in steps)
                for steps in map(set, map(pairwise, self.cycles))
            ]
            for a, b in self.chain.edges
        ]
        mix, factors = sp.zeros(0, len(self.cycles)), []
        for g, group in enumerate(self.groups):
            later = {link for others in self.groups[g + 1 :] for link in others}
            barred = [
                c for c, pin in zip(crossings, self.chain.edges, strict=True) if later & {*pin}
            ]
            for row in sp.Matrix([*barred, [0] * len(self.cycles)]).nullspace():
                mix = mix.col_join(row.T) if mix.col_join(row.T).rank() > mix.rows else mix
            own = mix[mix.rows - len(group) // 2 :, :] * self.complex
            factors.append(_determinant(own.jacobian([_symbol(f"th{link}") for link in group])))
        return [*factors[:-1], factors[-1] / mix.det() ** 2]

    def values(self, pose: Motion) -> dict[sp.Symbol, float]:
        """Every length and angle, measured on one pose of a mechanism with this graph.

        Parameters
        ----------
        pose : Motion
            One reachable row. Its links must be named by their numbers, as those of
            `catalog.from_graph` are.

        Returns
        -------
        dict
            Symbol -> its value: a length, or an angle in radians.

        Examples
        --------
        >>> import kinlib as kl
        >>> chain = [(0, 1), (1, 2), (2, 3), (3, 0)]
        >>> equations = kl.LoopEquations(chain, 0, 1)
        >>> numbers = equations.values(kl.move(kl.catalog.from_graph(chain, 0, 1), [1]))
        >>> abs(complex(equations.complex[0].subs(numbers))) < 1e-12
        True
        """
        require_pose(pose, "values()")

        def pin(a: Link, b: Link) -> Any:
            first, second = (set(pose.mechanism.links.get(str(link), ())) for link in (a, b))
            if len(first & second) != 1:
                raise KinlibError(f"The mechanism has no single pin between links '{a}' and '{b}'.")
            return pose.point((first & second).pop()).value.item()

        values: dict[sp.Symbol, float] = {sp.pi: np.pi}
        for cycle, terms in zip(self.cycles, self.terms, strict=True):
            for (before, link, after), term in zip(lines(cycle), terms, strict=True):
                vector = pin(link, after) - pin(before, link)
                newest, *rest = _summands(term.angle)
                values.setdefault(_symbol(term.length), abs(vector))
                values.setdefault(newest, float(np.angle(vector)) - sum(values[s] for s in rest))
        del values[sp.pi]
        return values

    def _sums(self, function: Callable[[sp.Expr], sp.Expr]) -> list[sp.Expr]:
        return [
            sum(_symbol(term.length) * function(sum(_summands(term.angle))) for term in terms)
            for terms in self.terms
        ]


def _symbol(name: str) -> sp.Symbol:
    return sp.Symbol(name, real=True)


def _summands(angle: str) -> list[sp.Expr]:
    return [sp.pi if name == "pi" else _symbol(name) for name in angle.split(" + ")]


def _determinant(columns: sp.Matrix) -> sp.Expr:
    """That of the real matrix whose rows are the x and y of each complex row, as a sum of sines."""
    rows = sp.Matrix(
        [
            list(half)
            for k in range(columns.rows)
            for half in (columns[k, :], columns[k, :].conjugate())
        ]
    )
    angles = {turn: (sp.Dummy(), sp.expand(turn.exp / sp.I)) for turn in rows.atoms(sp.exp)}
    ring, *_ = sp.ring([*(d for d, _ in angles.values()), *sp.ordered(columns.free_symbols)], sp.ZZ)
    # Every entry is i times a polynomial in lengths and turns.
    plain = (rows / sp.I).xreplace({turn: dummy for turn, (dummy, _) in angles.items()})
    entries = [[ring(sp.expand(entry)) for entry in row] for row in plain.tolist()]
    scale, total = (-sp.I / 2) ** columns.rows, []
    for powers, count in _expand(entries).terms():
        angle = sum(p * a for p, (_, a) in zip(powers, angles.values(), strict=False))
        lengths = sp.prod(
            s**p for s, p in list(zip(ring.symbols, powers, strict=True))[len(angles) :]
        )
        total.append(
            count * lengths * (sp.re(scale) * sp.cos(angle) - sp.im(scale) * sp.sin(angle))
        )
    return sp.Add(*total)


def _expand(rows: list[list[Any]]) -> Any:
    """A determinant by cofactors, which is quick when most entries are zero."""
    if len(rows) == 1:
        return rows[0][0]
    minors = ((k, entry) for k, entry in enumerate(rows[0]) if entry)
    return sum(
        (
            (-1) ** k * entry * _expand([row[:k] + row[k + 1 :] for row in rows[1:]])
            for k, entry in minors
        ),
        0 * rows[0][0],
    )
