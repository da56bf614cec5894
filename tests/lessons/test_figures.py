"""Every control of every lesson's figures, and what each figure is there to show."""

import itertools
import re

import numpy as np
import pytest

import kinlib as kl
from kinlib import catalog, figures
from kinlib.figures.live import LiveFigure
from kinlib.figures.marks import Disc, Stroke, Text
from kinlib.figures.style import INK, RED, SKY
from tests.figures.driving import assert_in_view, assert_legible, buttons, drive, tell
from tests.helpers import LESSONS, ROOT, SOLUTIONS, run_notebook


@pytest.mark.slow
@pytest.mark.parametrize("notebook", LESSONS + SOLUTIONS, ids=lambda p: f"{p.parent.name}/{p.stem}")
def test_every_figure_of_the_course(notebook):
    live = [shown for shown in run_notebook(notebook) if isinstance(shown, LiveFigure)]
    assert len(live) >= (3 if notebook in LESSONS else 0)
    for figure in live:
        drive(figure, checks=[assert_legible, assert_in_view])


@pytest.mark.slow
def test_buttons_land_on_the_poses_they_name():
    for build, label, text in [
        (figures.two_circles, "At its input limit", "circles touch"),
        (figures.two_circles, "Change point", "circles touch"),
        (figures.open_loop, "Show me another", "Closed"),
        (figures.piston, "Piston fastest", "73.2°"),
        (figures.force_transmission, "Dead centre, folded", "unbounded"),
        (figures.instant_centres, "Crank parallel to rocker", "at infinity"),
        (figures.gradient_map, "Motor 5 has no effect", ", 0.00)"),
        (figures.gradient_map, "Neither has any effect", "(0.00, 0.00)"),
        (figures.velocity_ellipse, "Left arm straight", "from 0.00"),
        (figures.acceleration_terms, "Cancel the acceleration", "tip (0.00, 0.00)"),
        (figures.quadratic_form, "Trough", "undecided"),
        (figures.holding_torques, "Left arm straight, load along it", "(0.00, 0.00)"),
        (figures.singularity_atlas, "On the big curve", "An input limit"),
        (figures.singularity_atlas, "θ₂ at its extreme", "An input limit"),
        (figures.tiny_oval, "On the oval", "0.020 apart"),
        (figures.tiny_oval, "Inside it", "No pose"),
        (figures.singular_lengths, "Very wide", "saddles = 2"),
        (figures.coriolis, "Crank at 210°", "Coriolis 0.00"),
        (figures.cam_design, "Just possible", "curvature is 0.00"),
        (figures.planetary_train, "Hold the carrier", "carrier 0.000"),
    ]:
        figure = build()
        figure.press(label)
        assert text in figure.caption
    types = figures.four_bar_types()
    for label in ("Crank-rocker", "Drag-link", "Double-rocker", "Triple-rocker"):
        types.press(label)
        assert f"a {label.lower()}." in types.caption


@pytest.mark.slow
def test_the_step_from_a_stationary_point_stays_on_its_chart():
    figure = figures.eigenvector_walk()
    for point, heading in itertools.product(figure.controls["point"].options, range(0, 360, 45)):
        figure.set(point=point, heading=heading, step=20)
        _, top, _, height = figure.pens[2].panel.box
        for dot in (s for s in figure.pens[2].shapes if isinstance(s, Disc)):
            assert top + 40 < dot.at.imag < top + height, figure.values  # below the legend


@pytest.mark.slow
def test_next_limit_visits_each_input_limit_of_the_butterfly():
    figure, seen = figures.butterfly_circuits(), []
    ends = [c.singular.inputs[:, 0] for c in kl.circuits(catalog.double_butterfly())]
    limits = np.angle(np.exp(1j * np.hstack(ends)), deg=True)
    for _ in limits:
        figure.press("Next limit")
        seen.append(float(re.search("input at (.*?)°", figure.caption)[1].replace("−", "-")))
    assert sorted(seen) == pytest.approx(sorted(limits), abs=0.006)
    assert 0.5 < abs(seen[1] - seen[0]) < 1  # circuit 3, as the lesson says


@pytest.mark.slow
@pytest.mark.parametrize("button", ["Start", "Motor 5 has no effect", "Near an input limit"])
def test_play_keeps_to_its_contour_and_turns_back_at_a_limit(button):
    figure, visited = figures.gradient_map(), []
    figure.press(button)
    level, figure.canvas.playing = figure.caption.split(" and ")[0], True
    for _ in range(200):
        tell(figure, seconds=0.1)
        assert figure.caption.startswith(level)
        visited.append(complex(figure.values["theta2"], figure.values["theta5"]))
    assert np.count_nonzero(np.diff(visited[-50:])) > 45  # it has not stuck


@pytest.mark.slow
@pytest.mark.parametrize(
    ("build", "button", "diagonals"),
    [(figures.wiper, "Long crank", (1, 6.5)), (figures.four_bar_types, "Double-rocker", (2, 5))],
)
def test_play_rocks_a_crank_that_cannot_turn_fully(build, button, diagonals):
    figure, angles = build(), []
    figure.press(button)
    figure.canvas.playing = True
    for _ in range(130):
        tell(figure, seconds=0.05)
        assert "No pose" not in figure.caption
        angles.append(figure.values["theta2"])
    spans = abs(4 - 3 * np.exp(1j * np.radians(angles)))  # from the crank pin to the far pivot
    assert (spans.min(), spans.max()) == pytest.approx(diagonals, abs=0.15)


def test_a_new_puzzle_starts_unsolved():
    figure = figures.untangle()
    figure.press("Untangled")
    figure.widgets["pair"].value = "B"
    assert figure.values == {"pair": "B", "pull": 0} and figure.widgets["pull"].value == 0


def test_the_couplers_force_does_positive_work():
    figure, four_bar = figures.force_transmission(), catalog.four_bar()
    for angle in range(5, 360, 30):
        figure.set(theta2=angle)
        shaft = [s for s in figure.pens[0].shapes if isinstance(s, Stroke) and s.colour == RED][0]
        before, after = kl.move(four_bar, np.radians([angle, angle + 0.1])).point("B").value
        assert (np.diff(shaft.points)[0] * (after - before)).real > 0  # pixels count downwards


@pytest.mark.slow
def test_the_demo_has_every_live_figure_and_the_guide_its_buttons():
    show = run_notebook(ROOT / "course" / "demos.ipynb")[-1]
    guide = (ROOT / "course" / "guide.md").read_text("utf-8").split("\n## ")[1:]
    for lesson, plan in zip(LESSONS, guide, strict=True):
        slides = []
        for k, (heading, _) in enumerate(show.titles):
            if heading[:2] == lesson.name[:2]:
                show.show(k)
                slides.append(show.figure)
        live = [shown for shown in run_notebook(lesson) if isinstance(shown, LiveFigure)]
        assert [(f.alt, f.controls) for f in slides] == [(f.alt, f.controls) for f in live]

        timing, script, _ = re.split(r"\*\*(?:Demo|Misconceptions)\.\*\*", " ".join(plan.split()))
        for minutes in timing.split("Second:"):
            assert sum(map(int, re.findall(r" (\d\d)[,.](?!\d)", minutes))) == 75, minutes
        for number, step in re.findall(r"Figure (\d)\. (.*?)(?=Figure|$)", script):
            named = set(re.findall(r"\*\*(.*?)\*\*", step))
            assert named <= set(buttons(slides[int(number) - 1])), (lesson.name, number)


def texts(pen):
    return [shape for shape in pen.layers() if isinstance(shape, Text)]


@pytest.mark.slow
def test_no_way_is_drawn_through_the_tiny_oval():
    figure = figures.tiny_oval()
    figure.set(theta2=65, theta5=138)
    assert any(isinstance(s, Stroke) for s in figure.pens[1].shapes)
    figure.press("On the oval")
    assert not any(isinstance(s, Stroke) for s in figure.pens[1].shapes)


@pytest.mark.slow
def test_the_lens_shows_the_tiny_ovals_at_the_power_that_it_states():
    figure = figures.singular_lengths()
    plane = figure.pens[1]
    power = int(next(t.text for t in texts(plane) if "magnified" in t.text).split()[-1])
    drawn = [s.points for s in plane.shapes if isinstance(s, Stroke) and s.fill == SKY][-1]
    oval = np.degrees(kl.limit_curves(catalog.five_bar())[1].poses.inputs)
    assert np.ptp(drawn.real) * plane.pixel == pytest.approx(power * np.ptp(oval[:, 0]), rel=0.02)
    figure.press("Unequal forearms")
    assert not texts(figure.pens[1])


def test_the_followers_stem_is_in_view_and_in_its_guide():
    figure = figures.cam_design()
    for angle, base, rise in itertools.product((0, 180), (0.2, 2), (0.2, 1.5)):
        figure.set(theta2=angle, base=base, rise=rise)
        strokes = [s for s in figure.pens[0].shapes if isinstance(s, Stroke)]
        guide = min(s.points.imag.min() for s in strokes if s.colour == INK)
        assert 0 < strokes[0].points.imag.min() < guide + 1  # pixels count downwards


def test_each_of_the_papers_names_has_its_symbol():
    figure = figures.loop_terms()
    written = {text.text for text in texts(figure.pens[1])}
    assert {"L8t5t2", "a₈₅₂", "fix7t5t2tt8t5t2 + th5", "α₈₅₂ + θ₅"} <= written


@pytest.mark.slow
def test_the_butterflys_key_chooses_a_circuit():
    figure = figures.butterfly_circuits()
    home = figure.pens[2].handles["circuit"]
    figure.set(circuit=7)
    seventh = figure.pens[2].handles["circuit"]
    for at, number in ((home, 1), (seventh, 7)):
        tell(figure, drag="circuit", x=at.real - 9, y=at.imag - 9)
        assert figure.values["circuit"] == number


def test_the_hessians_scale_ends_at_its_greatest_entry():
    figure = figures.hessian_layers()
    figure.set(of="the mechanism")
    layers = kl.spatial.move(catalog.five_dof_3r_crr(), np.zeros((1, 5))).hessian[0]
    ends = {f"{np.abs(half).max():.2f}" for half in (layers[:3], layers[3:])}
    assert ends <= {text.text for text in texts(figure.pens[1])}


def test_the_batch_of_wipers_has_the_deviation_that_its_lesson_predicts():
    figure = figures.wiper_batch()
    wiper = kl.vary(catalog.four_bar(200, 75, 175, 150), [*map(tuple, ["OQ", "OA", "AB", "QB"])])
    for degrees in (0, 60, 200):
        figure.set(theta2=degrees)
        pose = kl.move(wiper, [[np.radians(degrees), *wiper.drawn[1:]]])
        predicted = np.degrees(0.1 * np.linalg.norm(pose.angle("rocker").vcv[0, 1:]))
        shown = float(re.search("of (.*?)° here", figure.caption)[1])
        assert shown == pytest.approx(predicted, abs=0.001)


@pytest.mark.slow
def test_play_shortens_a_bar_that_is_too_long():
    figure = figures.moving_roots()
    figure.press("Too long")
    figure.canvas.playing = True
    tell(figure, seconds=0.1)
    assert figure.values["length"] < figure.controls["length"].high
