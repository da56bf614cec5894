"""Lesson 21's figures: the door's verdicts against tracing the circuits, and the fit to a curve."""

import numpy as np
import pytest

import kinlib as kl
from kinlib.lessons.lesson21.designs import VERDICTS, PathFit, guide, guides
from kinlib.lessons.lesson21.figures import PLACES, TURNS


def traced_verdict(fixed, moving, d, u):
    """Find each pose on the linkage's circuits, and then its place along its branch."""
    A, B = d + np.outer(moving, u)
    linkage = kl.Mechanism(
        {"O": fixed[0], "A": A[0], "B": B[0], "Q": fixed[1]},
        {"ground": ["O", "Q"], "arm": ["O", "A"], "door": ["A", "B"], "stay": ["Q", "B"]},
        ["arm"],
    )
    circuits, homes, inputs = kl.circuits(linkage), set(), np.angle(A - fixed[0])
    for angle, place in zip(inputs, B, strict=True):
        both = kl.assemblies(linkage, [angle])
        pose = both[int(abs(both.point("B").value - place).argmin())]
        homes |= {(k, b) for k, c in enumerate(circuits) if (b := c.branch_of(pose)) is not None}
    if len(homes) > 1:
        return "a branch defect" if len({k for k, _ in homes}) == 1 else "a circuit defect"

    ((k, b),) = homes
    along = (inputs - circuits[k].branches[b].inputs.min()) % (2 * np.pi)
    order = np.argsort(along)
    starts = [0] if len(circuits[k].singular) else range(len(order))  # a crank may start anywhere
    steady = any(set(np.diff(np.roll(order, start))) in ({1}, {-1}) for start in starts)
    return "no defect" if steady else "an order defect"


@pytest.mark.slow
def test_the_caption_names_the_defect_of_each_of_the_doors_four_bars():
    figure, expected = kl.figures.door_poses(), []
    for number, one in enumerate(guides(PLACES, TURNS), start=1):
        expected.append(traced_verdict(one.fixed, one.moving, PLACES, TURNS))
        figure.set(design=number)
        assert figure.caption.startswith(f"Four-bar {number} of 12 has {expected[-1]}.")
    assert expected.count("no defect") == 3  # as the lesson says
    figure.press("A defective one")
    assert "no defect" not in figure.caption


@pytest.mark.slow
@pytest.mark.parametrize(
    ("lengths", "ranges", "defects"),
    [
        ((4, 1.5, 3.5, 3), [(-170, 170)], "order circuit"),  # a crank
        ((1.2, 3, 3.2, 3.4), [(100, 400)], "order circuit"),  # a drag-link
        ((4, 3, 2.5, 2.5), [(-85, 85)], "order branch"),  # it rocks through 0°
        ((4, 3, 6, 2), [(75, 285)], "order branch"),  # through 180°
        ((4, 3, 3.5, 1), [(42, 76), (-76, -42)], "order branch circuit"),  # in two ranges
    ],
)
def test_the_verdict_on_poses_taken_from_each_kind_of_four_bar(lengths, ranges, defects):
    a1, a2, a3, a4 = lengths
    tilt, seen = np.exp(2j), set()  # the ground is not level
    angles = np.linspace(*ranges[0], 5)
    tasks = [(angles, -1), (angles[::-1], 1), (angles[[0, 2, 1, 3, 4]], 1)]
    tasks += [(angles[[2, 3, 4, 0, 1]], -1), (angles, np.array([1, 1, 1, -1, 1]))]
    tasks += [(np.append(angles[:4], np.mean(ranges[-1]) + 1), 1)] * (len(ranges) - 1)
    for degrees, sigma in tasks:
        z2 = a2 * np.exp(1j * np.radians(degrees))
        z3, _ = kl.methods.position.dyad(a1 - z2, a3, a4, sigma)
        task = np.array([0, a1 * tilt]), np.array([0j, a3]), tilt * z2, tilt * z3 / a3
        seen.add(verdict := traced_verdict(*task))
        assert VERDICTS[guide(*task).defect] == verdict, (degrees, sigma)
    assert {verdict.split()[-2] for verdict in seen} == {"no", *defects.split()}


@pytest.mark.slow
@pytest.mark.parametrize("shape", ["Flat bottom", "Teardrop", "Figure of eight"])
def test_the_fit_comes_close_to_each_shape_without_meeting_a_barrier(shape):
    figure = kl.figures.path_fitting()
    figure.press(shape)
    figure.press("Fit")
    assert float(figure.caption.split()[4][:-1]) < 0.12 and "longer step" not in figure.caption


def test_the_fits_slopes_are_the_derivatives_of_its_misses():
    rng = np.random.default_rng(0)
    fit = PathFit(rng.normal(size=(8, 2)) @ [1, 1j])
    fit.x = fit.START + 0.1 * rng.normal(size=len(fit.START))
    changes = [fit.misses(fit.x + h) - fit.misses(fit.x - h) for h in 1e-6 * np.eye(len(fit.x))]
    assert fit.slopes() == pytest.approx(np.transpose(changes) / 2e-6, abs=1e-7)
