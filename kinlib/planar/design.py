"""Lengths as inputs, which makes a mechanism's coefficients its sensitivities (lesson 18)."""

from __future__ import annotations

import warnings
from collections.abc import Sequence

import numpy as np

from kinlib.errors import KinlibError, KinlibWarning, require_known
from kinlib.planar.mechanism import Mechanism, require_mechanism


def vary(mechanism: Mechanism, lengths: Sequence[Sequence[str]]) -> Mechanism:
    """The same mechanism, with some of its lengths as further inputs (lesson 18).

    Its VCVs and ACJs then hold the sensitivities to those lengths, and many designs are one call
    of `move` or `place`. A link's other sides keep their lengths, and its angle is still the
    direction from its first point to its second. A link whose three points are in line stays in
    line. Guides, profiles, and mass centres given as x, y stay fixed to a link's first point and
    direction, and so does the ground.

    Parameters
    ----------
    mechanism : Mechanism
        With f inputs.
    lengths : list of (str, str)
        k pairs of points. Each pair must be on a link that has two or three points.

    Returns
    -------
    Mechanism
        With f + k inputs: the old ones, and then the lengths themselves, named as in "O-A".

    See Also
    --------
    fit : Choose the lengths to suit a path.

    Examples
    --------
    >>> import kinlib as kl
    >>> engine = kl.vary(kl.catalog.slider_crank(crank=3, rod=5, angle=0), [("A", "B")])
    >>> engine.drawn
    array([0., 5.])
    >>> piston = kl.move(engine, [[0, 5], [0, 5.5]]).point("B")
    >>> piston.value.real.round(9), piston.vcv[:, 1].real.round(9)
    (array([8. , 8.5]), array([1., 1.]))
    """
    require_mechanism(mechanism)
    pairs = list(lengths) if isinstance(lengths, Sequence | dict | np.ndarray) else []
    if not pairs or not all(
        isinstance(p, list | tuple | np.ndarray) and len(p) == 2 for p in pairs
    ):
        raise KinlibError(
            f"lengths must be a list of pairs of points, as in [('O', 'A')], not {lengths!r:.60}."
        )
    for pair in pairs:
        a, b = (require_known(end, mechanism.points, "point", "in lengths") for end in pair)
        if not set(mechanism.links_at(a)) & set(mechanism.links_at(b)):
            raise KinlibError(
                f"No one link has both {a!r} and {b!r}, so their distance is no dimension of the "
                "mechanism. Name two points of one link."
            )
        if a in mechanism.links and b in mechanism.links:
            raise KinlibError(f"{a!r} and {b!r} name links as well as points. Rename the points.")
    data = mechanism.to_dict()
    data["lengths"] = None
    with warnings.catch_warnings(action="ignore", category=KinlibWarning):  # all said before
        return Mechanism.from_dict(data | {"inputs": [*data["inputs"], *map(list, pairs)]})
