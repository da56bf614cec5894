"""The loop equations, VCVs and ACJs as sympy expressions."""

from __future__ import annotations

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import sympy as sp

from kinlib.errors import KinlibError, listing, require_known
from kinlib.planar.engine.groups import Group
from kinlib.planar.engine.loops import Segment
from kinlib.planar.mechanism import Mechanism, require_mechanism
from kinlib.planar.motion import Motion

MOST_UNKNOWNS = 6  # beyond this, the formulas run to pages and take minutes


class _Term(NamedTuple):
    """The vector length * exp(i phase), with both parts real."""

    length: Any
    phase: Any

    def diff(self, variable: sp.Symbol) -> list[_Term]:
        turned = _Term(self.length * self.phase.diff(variable), self.phase + sp.pi / 2)
        return [t for t in (_Term(self.length.diff(variable), self.phase), turned) if t.length != 0]


class Symbolic:
    """A mechanism's equations in symbols.

    A link's angle is theta, a fixed length a, a fixed angle alpha and a slide s, each with the
    part's name as its subscript (a link named "link3" is just 3).

    Parameters
    ----------
    mechanism : Mechanism
        It must have pins and sliders only.

    Attributes
    ----------
    inputs : list of sympy.Symbol
        The symbols of the f inputs, in order.
    loops : list of sympy.Expr
        One complex expression for each independent loop; each is zero in every pose.
    constants : dict
        The value of the symbol of every fixed length and angle.

    Examples
    --------
    >>> import kinlib as kl
    >>> five_bar = kl.Symbolic(kl.catalog.five_bar())
    >>> five_bar.vcv("link3")[0]
    -a_2*sin(theta_2 - theta_4)/(a_3*sin(theta_3 - theta_4))
    """

    def __init__(self, mechanism: Mechanism) -> None:
        self._system = require_mechanism(mechanism)
        self._system.require_rigid_links("Symbolic")
        if mechanism.contacts:
            raise KinlibError(
                f"Symbolic covers pins and sliders, not contacts such as "
                f"{listing(mechanism.contacts)}. Use the numbers from move()."
            )
        self.mechanism = mechanism
        self.constants: dict[sp.Symbol, float] = {}
        """The value of every fixed length and angle."""
        self._symbols: dict[tuple[str, ...], sp.Symbol] = {}
        self._x = [self._variable(name) for name in self._system.variables.names]
        self.inputs: list[sp.Symbol] = self._x[: self._system.f]
        """The inputs' symbols, in order."""
        self._terms = [[self._loop(loop) for loop in group.loops] for group in self._system.groups]
        self.loops: list[sp.Expr] = [
            sp.Add(*(t.length * sp.exp(sp.I * t.phase) for t in loop))
            for group in self._terms
            for loop in group
        ]
        """One complex expression for each independent loop; each is zero in every pose."""

    def vcv(self, name: str) -> sp.Matrix:
        """The VCV of a link's angle or of a slide, as a column.

        Parameters
        ----------
        name : str
            A link or a slider.

        Returns
        -------
        sympy.Matrix, shape (f, 1)
            Its first derivatives with respect to the inputs.

        Examples
        --------
        >>> import kinlib as kl
        >>> kl.Symbolic(kl.catalog.slider_crank()).vcv("rod")[0]
        -a_crank*cos(theta_crank)/(a_rod*cos(theta_rod))
        """
        return self._combine(name, self._coefficients[0], sp.zeros(self._system.f, 1))

    def acj(self, name: str) -> sp.Matrix:
        """The ACJ of a link's angle or of a slide.

        Parameters
        ----------
        name : str
            A link or a slider.

        Returns
        -------
        sympy.Matrix, shape (f, f)
            Its second derivatives with respect to the inputs.

        Examples
        --------
        >>> import kinlib as kl
        >>> kl.Symbolic(kl.catalog.five_bar()).acj("link3").shape
        (2, 2)
        """
        return self._combine(name, self._coefficients[1], sp.zeros(self._system.f))

    def values(self, pose: Motion) -> dict[sp.Symbol, float]:
        """Numbers for every symbol at one pose, ready for `expression.subs(...)`.

        Parameters
        ----------
        pose : Motion
            One row of a motion of this mechanism.

        Returns
        -------
        dict
            Symbol -> its value: a length, or an angle in radians.

        Examples
        --------
        >>> import kinlib as kl
        >>> symbols = kl.Symbolic(robot := kl.catalog.five_bar())
        >>> numbers = symbols.values(kl.move(robot, [[2, 1]]))
        >>> round(float(symbols.vcv("link3")[0].subs(numbers)), 4)
        -0.4888
        """
        if not isinstance(pose, Motion) or pose.reachable.size != 1:
            raise KinlibError("values() takes a Motion of one row, such as motion[0].")
        secondary = self._system.variables.names[self._system.f :]
        numbers = [*pose.inputs.ravel(), *(pose.output(str(n)).value.item() for n in secondary)]
        return self.constants | dict(zip(self._x, map(float, numbers), strict=True))

    def _symbol(self, letter: str, *names: str, value: float | None = None) -> sp.Symbol:
        """One symbol for each part. Only letters and digits of a name go into its subscript."""
        if (letter, *names) not in self._symbols:
            short = [n[4:] if n[:4] == "link" and n[4:].isdigit() else n for n in names]
            label = f"{letter}_{''.join(filter(str.isalnum, ''.join(short))) or 'x'}"
            while label in (symbol.name for symbol in self._symbols.values()):
                label += "x"
            self._symbols[letter, *names] = sp.Symbol(label, real=True)
        if value is not None:
            self.constants[self._symbols[letter, *names]] = float(value)
        return self._symbols[letter, *names]

    def _variable(self, name: str | tuple[str, str]) -> sp.Symbol:
        if isinstance(name, tuple):
            return self._symbol("phi", *name)
        return self._symbol("s" if name in self.mechanism.sliders else "theta", name)

    def _loop(self, loop: list[Segment]) -> list[_Term]:
        """A loop's terms, walked in the direction that adds its first moving link."""
        order = [link for link in self.mechanism.links if link != self.mechanism.ground]
        terms = [self._term(segment) for segment in loop]
        moving = [(order.index(s.link), k) for k, s in enumerate(loop) if s.link in order]
        if moving and terms[min(moving)[1]].length.could_extract_minus_sign():
            return [_Term(-term.length, term.phase) for term in terms]
        return terms

    def _term(self, segment: Segment) -> _Term:
        mechanism, variables = self.mechanism, self._system.variables
        ends = (segment.tail, segment.head)
        if segment.slider:
            names: tuple[str, ...] = (segment.slider,)
            sense = 1 if segment.vector == mechanism.guide(segment.slider) else -1
            length = self._x[variables.slide[segment.slider]]
        else:
            order = [*mechanism.links[segment.link], *mechanism.sliders]
            forward = tuple(sorted(ends, key=order.index))
            sense = 1 if ends == forward else -1
            names = (segment.link,) if forward == mechanism.links[segment.link][:2] else forward
            if len(names) > 1 and self._shared(segment) > 1:
                names = (segment.link, *names)
            length = self._symbol("a", *names, value=abs(segment.vector))
        turn = variables.turn(segment.link)
        drawn = [*mechanism.drawn, *map(self._drawn_value, variables.names[variables.f :])]
        phase = sum((int(t) * x for t, x in zip(turn, self._x, strict=True)), sp.S.Zero)
        offset = np.angle(sense * segment.vector * np.exp(-1j * (turn @ drawn)))
        quarter_turns = offset / (np.pi / 2)
        if abs(quarter_turns - round(quarter_turns)) < 1e-13:
            return _Term(sense * length, phase + round(quarter_turns) * sp.pi / 2)
        return _Term(sense * length, phase + self._symbol("alpha", *names, value=offset))

    def _shared(self, segment: Segment) -> int:
        """How many links run between the two ends of a segment."""
        ends = {segment.tail, segment.head}
        slid = {
            k: {n for n, s in self.mechanism.sliders.items() if k in s.links}
            for k in self.mechanism.links
        }
        return sum(ends <= {*points, *slid[k]} for k, points in self.mechanism.links.items())

    def _drawn_value(self, name: str | tuple[str, str]) -> float:
        return 0.0 if name in self.mechanism.sliders else self.mechanism.drawn_angle(str(name))

    @cached_property
    def _coefficients(self) -> tuple[list[sp.Matrix], list[sp.Matrix]]:
        """The VCV and ACJ of every variable, group by group, as `System.differentiate` does."""
        f, x = self._system.f, self._x
        if len(x) - f > MOST_UNKNOWNS:
            raise KinlibError(
                f"Symbolic coefficients are limited to {MOST_UNKNOWNS} secondary variables, and "
                f"this mechanism has {listing(self._system.variables.names[f:])}. Use the "
                "numbers from move(); the loop equations are still available."
            )
        vcv = [sp.eye(f)[:, v] if v < f else sp.zeros(f, 1) for v in range(len(x))]
        acj = [sp.zeros(f) for _ in x]
        for group, loops in zip(self._system.groups, self._terms, strict=True):
            used = group.sums.used.tolist()
            first = [
                (j, v, d)
                for j, loop in enumerate(loops)
                for t in loop
                for v in used
                for d in t.diff(x[v])
            ]
            second = [(j, v, w, dd) for j, v, d in first for w in used for dd in d.diff(x[w])]
            solve = self._solver(group, first)
            known = [(j, d, vcv[v]) for j, v, d in first]
            for v, column in zip(group.unknowns, solve(known, sp.zeros(f, 1)), strict=True):
                vcv[v] = column
            known = [(j, d, acj[v]) for j, v, d in first]
            known += [(j, dd, vcv[v] * vcv[w].T) for j, v, w, dd in second]
            for v, matrix in zip(group.unknowns, solve(known, sp.zeros(f)), strict=True):
                acj[v] = matrix
        return vcv, acj

    def _solver(self, group: Group, first: list[tuple[int, int, _Term]]) -> Any:
        """A function that solves J y + (known terms) = 0 for the group's unknowns y."""

        def cross(a: _Term, b: _Term) -> sp.Expr:
            return a.length * b.length * sp.sin(b.phase - a.phase)

        def parts(loop: int, term: _Term) -> sp.Matrix:
            column = sp.zeros(2 * len(group.loops), 1)
            column[2 * loop] = term.length * sp.cos(term.phase)
            column[2 * loop + 1] = term.length * sp.sin(term.phase)
            return column

        columns = [[(j, d) for j, v, d in first if v == unknown] for unknown in group.unknowns]
        if group.closed_form and len(columns) == 2:  # Cramer's rule, in angle differences
            a, b = ([term for _, term in column] for column in columns)
            determinant = sum(cross(p, q) for p in a for q in b)

            def response(loop: int, term: _Term) -> list[sp.Expr]:
                return [sum(cross(q, term) for q in b), sum(cross(term, p) for p in a)]

        else:
            empty = sp.zeros(2 * len(group.loops), 1)
            jacobian = sp.Matrix.hstack(*(sum((parts(*d) for d in c), empty) for c in columns))
            left = sp.eye(jacobian.rows) if jacobian.is_square else jacobian.T
            square = left * jacobian
            plain = sp.Matrix(*square.shape, lambda i, j: sp.Dummy() if square[i, j] != 0 else 0)
            back = {p: s for p, s in zip(plain, square, strict=True) if p != 0}
            determinant = plain.det(method="laplace").xreplace(back)
            adjugate = plain.adjugate(method="laplace").xreplace(back) * left

            def response(loop: int, term: _Term) -> list[sp.Expr]:
                return list(-adjugate * parts(loop, term))

        def solve(known: list[tuple[int, _Term, sp.Matrix]], zero: sp.Matrix) -> list[sp.Matrix]:
            pushes = [(response(j, t), weight) for j, t, weight in known if weight != zero]
            return [
                sum((push[k] * weight for push, weight in pushes), zero) / determinant
                for k in range(len(columns))
            ]

        return solve

    def _combine(self, name: str, coefficients: list[sp.Matrix], zero: sp.Matrix) -> sp.Matrix:
        variables = self._system.variables
        require_known(name, [*variables.needs, *variables.slide], "link or slider")
        if name in variables.slide:
            return coefficients[variables.slide[name]].copy()
        pairs = zip(variables.turn(name), coefficients, strict=True)
        return sum((int(weight) * matrix for weight, matrix in pairs if weight), zero)
