"""Lesson 04: the five-bar's acceleration-coefficient Jacobians."""

from __future__ import annotations

import numpy as np

from kinlib.arrays import wrap
from kinlib.figures.controls import Slider, angle_slider
from kinlib.figures.live import Action, LiveFigure, Values, turning
from kinlib.figures.marks import Pen
from kinlib.figures.panels import chart, stage
from kinlib.figures.still import StillFigure
from kinlib.figures.style import BLUE, GREY, INK, ORANGE, RED, SKY, WIDTH, number
from kinlib.figures.views.maps import draw_contours, draw_region
from kinlib.lessons import shared
from kinlib.lessons.shared import FIVE_BAR, direction, pair
from kinlib.planar.placing import place
from kinlib.solver.quantity import Quantity

HOME = {"theta2": float(np.degrees(2)), "theta5": float(np.degrees(1))}
RATES = {
    "rate2": Slider("rate of θ₂ (rad/s)", -2, 2, 1, 0.05),
    "rate5": Slider("rate of θ₅ (rad/s)", -2, 2, -0.5, 0.05),
}


def steady_motors() -> LiveFigure:
    """Both motors turn at constant rates, and the tip neither runs straight nor keeps its speed.

    Returns
    -------
    LiveFigure
        Its controls are `rate2` and `rate5`, the motors' rates in rad/s; and `time`, in seconds.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.steady_motors()
    >>> figure.press("Both, reversed")
    >>> print(figure.caption.splitlines()[0])
    Neither motor accelerates. The tip has speed 1.57 and an acceleration of size 2.77.
    """
    times, centre = np.linspace(-0.5, 0.25, 31), np.array([2.0, 1.0])

    def draw(values: Values, pen: Pen) -> str:
        rates = np.array([values["rate2"], values["rate5"]])
        track = place(FIVE_BAR, centre + times[:, None] * rates).point("A3").value
        pose = place(FIVE_BAR, [centre + values["time"] * rates])
        pen.line(track, GREY, 15, opacity=0.16)  # wide, for the arrows often lie along it
        for z in track[::4]:
            pen.dot(z, GREY, 2.2, GREY)
        pen.legend(
            ("velocity", INK),
            ("acceleration", RED),
            ("the two one-motor accelerations, added", SKY),
        )
        tip = pose.point("A3")
        velocity, acceleration = tip.velocity(rates)[0], tip.acceleration(rates, [0, 0])[0]
        trouble = shared.draw_five_bar(pen, pose, avoid=[velocity, -velocity, acceleration])
        pen.handles.clear()  # the clock alone moves this five-bar
        added = np.diag(tip.acj[0]) @ rates**2
        arrows = 0.4 * np.array([added, acceleration, velocity])
        arrows *= (fit := pen.fit(tip.value[0], arrows))
        pen.arrow(tip.value[0] + 0.13, arrows[0], SKY, width=2.6)
        pen.arrow(tip.value[0], arrows[1], RED, width=3.4)
        pen.arrow(tip.value[0], arrows[2], INK, width=2.2)
        return trouble or (
            f"Neither motor accelerates. The tip has speed {number(abs(velocity))} and an "
            f"acceleration of size {number(abs(acceleration))}.\nThe dots are 0.1 s apart. "
            f"The blue arrow has size {number(abs(added))}." + shared.shrunk(fit)
        )

    def play(values: Values, seconds: float) -> Values:
        return {"time": values["time"] + 0.2 * seconds}

    return LiveFigure(
        alt="A five-bar whose motors turn at constant rates. The tip follows a curved path with "
        "unevenly spaced time marks, and has a large acceleration arrow.",
        height=400,
        controls=RATES | {"time": Slider("time (s)", -0.5, 0.25, 0, 0.01, cyclic=True)},
        panels=[stage((0, 0, WIDTH, 400), [-1.1 - 0.3j, 2.6 + 2.5j], margin=18)],
        draw=draw,
        buttons={
            "Motor 2 alone": {"rate2": 1, "rate5": 0, "time": 0},
            "Motor 5 alone": {"rate2": 0, "rate5": -0.5, "time": 0},
            "Both": {"rate2": 1, "rate5": -0.5, "time": 0},
            "Both, reversed": {"rate2": -1, "rate5": 0.5, "time": 0},
        },
        play=play,
    )


def turning_vector() -> StillFigure:
    """The two parts of the second derivative of one link's vector.

    Returns
    -------
    StillFigure
        A diagram, with no controls.

    Examples
    --------
    >>> import kinlib as kl
    >>> print(kl.figures.turning_vector().alt)
    A link z turning about its tail. At its head one arrow points across the link and another
    points back along it.
    """
    pen = Pen(stage((0, 0, WIDTH, 280), [-0.2 - 0.1j, 4 + 1.8j], margin=30))
    z = 2.6 * np.exp(0.42j)
    pen.bar([0, z], SKY)
    pen.angle(0, 0, 0.42, "θ", SKY, 64)
    pen.label(0.42 * z, "z", 1j * z, SKY, size=15)
    pen.arrow(z, 0.3j * z, INK, width=3)
    pen.arrow(z, -0.38 * z, RED, width=3)
    pen.label(z + 0.17j * z, "tangential: i z (angular acceleration)", 1, INK, distance=4)
    pen.label(0.8 * z - 0.17j, "centripetal: −z (angular velocity)²", 1, RED, distance=-12)
    pen.pin(0)
    pen.pin(z)
    alt = (
        "A link z turning about its tail. At its head one arrow points across the link and "
        "another points back along it."
    )
    return StillFigure([pen], 280, alt)


def acceleration_terms() -> LiveFigure:
    """The tip's acceleration as the sum of a term in the VCV and a term in the ACJ.

    Returns
    -------
    LiveFigure
        Its controls are `theta2` and `theta5`, the motors' angles in degrees; `rate2` and `rate5`,
        their rates in rad/s; and `gain2` and `gain5`, their accelerations in rad/s².

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.acceleration_terms()
    >>> figure.press("Cancel the acceleration")
    >>> print(figure.caption.splitlines()[0])
    VCV term (−0.01, 2.77) + ACJ term (0.01, −2.77) = acceleration of the tip (0.00, 0.00).
    """

    def terms(tip: Quantity, values: Values) -> tuple[complex, complex, complex]:
        rates, gains = [values["rate2"], values["rate5"]], [values["gain2"], values["gain5"]]
        return tip.value[0], tip.acceleration([0, 0], gains)[0], tip.acceleration(rates, [0, 0])[0]

    def draw(values: Values, pen: Pen) -> str:
        pose = shared.framed_pose(pen, values)
        pen.legend(
            ("VCV term: from the motors' accelerations", SKY),
            ("ACJ term: from the motors' rates", RED),
            ("their sum", INK),
        )
        tip, linear, quadratic = terms(pose.point("A3"), values)
        if trouble := shared.draw_five_bar(pen, pose, [linear, quadratic]):
            return trouble
        fit = pen.fit(tip, 0.36 * np.array([linear, quadratic, linear + quadratic]))
        scale = 0.36 * fit  # the length drawn for a unit of acceleration
        for start, side in ((linear, quadratic), (quadratic, linear)):
            pen.line(tip + scale * np.array([start, start + side]), GREY, 1, dashed=True)
        pen.arrow(tip, scale * linear, SKY, width=5.5)
        pen.arrow(tip, scale * quadratic, RED, width=5.5)
        pen.arrow(tip, scale * (linear + quadratic), INK, width=1.3)
        first, second, total = (
            pair(np.array([z.real, z.imag])) for z in (linear, quadratic, linear + quadratic)
        )
        at_end = max(abs(values["gain2"]), abs(values["gain5"])) == 5
        return (
            f"VCV term {first} + ACJ term {second} = acceleration of the tip {total}.\n"
            + "A motor is at the end of its slider, and can do no more." * at_end
            + shared.shrunk(fit)
        )

    def times(factor: float) -> Action:
        return lambda values: {name: factor * values[name] for name in RATES}

    def cancel(values: Values) -> Values:
        """The motor accelerations that leave the tip with none."""
        tip = shared.five_bar_pose(values).point("A3")
        vcv, quadratic = tip.vcv[0], terms(tip, values)[2]
        if not np.isfinite(quadratic):
            return {}
        gains = np.linalg.lstsq([vcv.real, vcv.imag], [-quadratic.real, -quadratic.imag])[0]
        return {"gain2": gains[0], "gain5": gains[1]}

    start = HOME | {"rate2": 1, "rate5": -0.5, "gain2": -1.5, "gain5": -1}
    return LiveFigure(
        alt="A five-bar with two acceleration arrows at its tip and their sum, in a parallelogram.",
        height=420,
        controls=shared.five_bar_controls(**HOME)
        | RATES
        | {
            "gain2": Slider("accel. θ₂ (rad/s²)", -5, 5, start["gain2"], 0.05),
            "gain5": Slider("accel. θ₅ (rad/s²)", -5, 5, start["gain5"], 0.05),
        },
        panels=[stage((0, 0, WIDTH, 420), [-1.6 - 0.6j, 2.6 + 2.75j], margin=18)],
        draw=draw,
        buttons={
            "Start": start,
            "Halve the rates": times(0.5),
            "Reverse the rates": times(-1),
            "From rest": {"rate2": 0, "rate5": 0},
            "Cancel the acceleration": cancel,
        },
        drag=shared.drag_five_bar,
    )


def quadratic_model() -> LiveFigure:
    """Link 3's true angle near a pose, against the models that its VCV and ACJ give.

    Returns
    -------
    LiveFigure
        Its controls are `theta2` and `theta5`, the motors' angles in degrees; and `heading`, the
        direction of the cut in degrees.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.quadratic_model()
    >>> figure.press("Where the VCV is zero")
    >>> print(figure.caption.splitlines()[0])
    ν₃ = (0.00, 0.00). Λ₃ has rows (0.29, 0.83) and (0.83, −2.27). Contours are 3° apart, and grey
    has no pose.
    """
    reach = 40  # degrees
    offsets = np.linspace(-reach, reach, 25)
    mesh = np.radians(np.stack(np.meshgrid(offsets, offsets), axis=-1))
    walk = np.linspace(-reach, reach, 41)

    def draw(values: Values, pen: Pen, plane: Pen, section: Pen) -> str:
        pose = shared.framed_pose(pen, values)
        if trouble := shared.draw_five_bar(pen, pose):
            return trouble
        theta3, way = pose.angle("link3"), np.exp(1j * np.radians(values["heading"]))
        vcv, acj = theta3.vcv[0], theta3.acj[0]

        def changes(steps: np.ndarray) -> np.ndarray:
            """The true, linear and quadratic changes of the angle, in degrees."""
            true = wrap(place(FIVE_BAR, pose.inputs[0] + steps).angle("link3").value - theta3.value)
            linear = steps @ vcv
            return np.degrees([true, linear, linear + ((steps @ acj) * steps).sum(axis=-1) / 2])

        true, _, quadratic = changes(mesh)
        draw_region(plane, offsets, np.isnan(true) * 1.0, 0.3, 2, GREY, 0.3)
        true[np.abs(true) > 90] = np.nan
        levels = np.arange(-40, 41, 10) if np.hypot(*vcv) > 0.3 else np.arange(-18, 19, 3)
        draw_contours(plane, offsets, true, levels, ORANGE, 2.4)
        draw_contours(plane, offsets, quadratic, levels, INK, 1.1, dashed=True)
        plane.line([-reach * way, reach * way], BLUE, 1.6)
        plane.dot(0, RED, 5)
        plane.handle("the direction of the cut", 0.75 * reach * way)

        curves = changes(np.radians(walk)[:, None] * [way.real, way.imag])
        for curve, colour, width in zip(curves, (ORANGE, GREY, INK), (3.4, 1.1, 1.5), strict=True):
            section.line(walk + 1j * curve, colour, width, dashed=colour == INK)
        section.dot(0, RED, 5)
        section.legend(
            ("true", ORANGE), ("linear", GREY), ("quadratic", INK), dashed=("quadratic",)
        )
        misses = np.abs(curves[1:, 25] - curves[0, 25])
        verdict = "the linear model is off by {}° and the quadratic by {}°".format(
            *map(number, misses)
        )
        return (
            f"ν₃ = {pair(vcv)}. Λ₃ has rows {pair(acj[0])} and {pair(acj[1])}. Contours are "
            f"{levels[1] - levels[0]}° apart, and grey has no pose.\nAfter a step of 10° "
            "along the blue line, "
            f"{verdict if np.isfinite(misses).all() else 'there is no pose'}."
        )

    def drag(values: Values, handle: str, at: complex) -> Values:
        if handle.startswith("A"):
            return shared.drag_five_bar(values, handle, at)
        return {"heading": direction(at)}

    side = (-reach, reach)
    return LiveFigure(
        alt="The five-bar, a map in which the true contours of link 3's angle and those of its "
        "quadratic model nearly coincide, and a cut through both with the linear model as tangent.",
        height=330,
        controls=shared.five_bar_controls(100, 75) | {"heading": angle_slider("cut direction", 90)},
        panels=[
            shared.five_bar_stage((0, 0, 240, 330)),
            chart(
                (300, 40, 228, 228),
                side,
                side,
                "change of θ₂ (°)",
                "change of θ₅ (°)",
                title="contours of θ₃",
            ),
            chart(
                (596, 40, 228, 228),
                side,
                (-45, 45),
                "step along the blue line (°)",
                "change of θ₃ (°)",
                title="a cut",
            ),
        ],
        draw=draw,
        buttons={
            "Start": {"theta2": 100, "theta5": 75, "heading": 90},
            "Near an input limit": {**shared.stretched(0.1), "heading": 135},
            "Where the VCV is zero": {**shared.level_pose(), "heading": 0},
        },
        drag=drag,
        play=turning("heading", 30),
    )
