"""Every control of every live figure, driven through its widget as the browser would."""

import functools
import io
import itertools
import json
import re

import ipywidgets as widgets
import numpy as np
import pytest
from matplotlib.textpath import TextPath
from PIL import Image

import kinlib as kl
from kinlib import catalog, figures
from kinlib.figures.controls import Choice
from kinlib.figures.live import WIDGET_VIEW, LiveFigure
from kinlib.figures.marks import Disc, Pen, Stroke, Text
from kinlib.figures.panels import stage
from kinlib.figures.style import PAPER, RED
from kinlib.figures.views.rig import Rig
from tests.helpers import LESSONS, ROOT, SOLUTIONS, random_mechanism, reference, run_notebook

CASES = reference("motions")["cases"] + reference("pairs")["cases"]


@pytest.fixture(autouse=True)
def callbacks_raise(monkeypatch):
    """ipywidgets logs an error in a click or message handler and carries on. Here it must fail."""

    def call(self, *args, **kwargs):
        for callback in self.callbacks:
            callback(*args, **kwargs)

    monkeypatch.setattr(widgets.CallbackDispatcher, "__call__", call)


def picture(figure):
    """What the browser has been sent, after checking that it is fit to draw."""
    frame = json.dumps(figure.canvas.frame, allow_nan=False, ensure_ascii=False)
    assert "nan" not in frame.replace("determinant", "") and "inf" not in frame.replace(
        "infinit", ""
    )
    assert figure.canvas.frame["caption"] and figure.canvas.frame["panels"][0]["marks"]
    return frame + figure.canvas.background


@functools.cache
def ink(text, size):
    """The outline of some text, from the font itself."""
    outline = TextPath((0, 0), text, size=size, prop="DejaVu Sans").vertices
    return outline[:, 0].max(), outline[:, 1].min(), outline[:, 1].max()


def assert_legible(figure):
    """No label lies on another, or runs off its panel."""
    boxes = []
    for panel in figure.canvas.frame["panels"]:
        left, top, width, height = panel["box"]
        for tag, mark, text in panel["marks"]:
            if tag == "text" and text.strip():
                wide, low, high = ink(text, mark["font-size"])
                x = mark["x"] - (mark["text-anchor"] == "middle") * wide / 2
                y = mark["y"] + 0.35 * mark["font-size"]
                assert left <= x <= left + width - wide, (text, figure.values)
                assert top + high <= y <= top + height + low, (text, figure.values)
                boxes.append((text, np.array([x, y - high]), np.array([x + wide, y - low])))
    for (one, a, b), (other, c, d) in itertools.combinations(boxes, 2):
        assert min(np.minimum(b, d) - np.maximum(a, c)) < 0.5, (one, other, figure.values)


def assert_in_view(figure):
    """No pin, and no bar of a machine in space, is cut off by the edge of its panel."""
    for pen in figure.pens:
        left, top, width, height = pen.panel.box
        pins = [
            s.at for s in pen.shapes if isinstance(s, Disc) and (s.fill, s.radius) == (PAPER, 5)
        ]
        bars = [s.points for s in pen.shapes if isinstance(s, Stroke) and s.width > 5]
        z = np.hstack([pins, *bars * figure.canvas.turnable]) - complex(left, top)
        assert not ((z.real < 0) | (z.real > width) | (z.imag < 0) | (z.imag > height)).any(), (
            figure.alt,
            figure.values,
        )


def tell(figure, **message):
    figure.canvas._handle_custom_msg(message, [])


def buttons(figure):
    return {button.description: button for button in figure.widget.children[-1].children}


def drive(figure, stops=9, checks=()):
    start = dict(figure.values)

    def pictures(actions):
        figure.set(**start)
        if "Drawn pose" in figure.buttons:
            figure.press("Drawn pose")
        figure._pushed.clear()  # a reader takes longer than an echo does
        seen = {picture(figure)}
        for action in actions:
            action()
            seen.add(picture(figure))
            for check in checks:
                check(figure)
        return len(seen)

    for name, widget in figure.widgets.items():
        is_choice = isinstance(figure.controls[name], Choice)
        values = widget.options if is_choice else np.linspace(widget.min, widget.max, stops)
        moves = (lambda v=v, w=widget: setattr(w, "value", v) for v in values)
        assert pictures(moves) > 1, f"{name} changes nothing"

    # Every corner of the controls' ranges, or a seeded sample of them, and each button there.
    ends = [
        c.options if isinstance(c, Choice) else (c.low, c.high) for c in figure.controls.values()
    ]
    corners = list(itertools.product(*ends))
    for k in np.random.default_rng(0).permutation(len(corners))[:8]:
        for label in figure.buttons or [None]:
            figure.set(**dict(zip(figure.controls, corners[k], strict=True)))
            picture(figure)
            if label:
                buttons(figure)[label].click()
                picture(figure)
    assert not figure.buttons or pictures(buttons(figure)[b].click for b in figure.buttons) >= min(
        2, len(figure.buttons)
    )

    pictures([])
    moved = []
    for name, x, y in figure.canvas.frame["handles"]:
        places = [(x + 12, y - 9), (x - 30, y + 20), (0, 0), (5000, -300), (x, y)]
        drags = (lambda p=p, n=name: tell(figure, drag=n, x=p[0], y=p[1]) for p in places)
        moved.append(pictures(drags) > 1)
    assert all(moved)

    if figure.canvas.turnable:
        assert (
            pictures([lambda: tell(figure, turn=[30, 0]), lambda: tell(figure, turn=[0, 500])]) == 3
        )

    if play := buttons(figure).get("Play"):
        ticks = [lambda: setattr(play, "value", True)] + [lambda: tell(figure, seconds=0.1)] * 25
        assert pictures(ticks) > 5
        play.value = False
    for name, widget in figure.widgets.items():
        assert widget.value == pytest.approx(figure.values[name])


@pytest.mark.parametrize("notebook", LESSONS + SOLUTIONS, ids=lambda p: f"{p.parent.name}/{p.stem}")
def test_every_figure_of_the_course(notebook):
    live = [shown for shown in run_notebook(notebook) if isinstance(shown, LiveFigure)]
    assert len(live) >= (3 if notebook in LESSONS else 0)
    for figure in live:
        drive(figure, checks=[assert_legible, assert_in_view])


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_the_explorer_on_awkward_mechanisms(case):
    mechanism = kl.Mechanism.from_dict(case["mechanism"])
    plot = list(mechanism.links)[-1] if mechanism.mobility == 1 else None
    drive(kl.explore(mechanism, plot=plot), stops=5)


@pytest.mark.parametrize("seed", range(8))
def test_the_explorer_on_random_mechanisms(seed):
    figure = kl.explore(random_mechanism(seed))
    for widget in figure.widgets.values():
        for widget.value in np.linspace(widget.min, widget.max, 5):  # noqa: B020
            picture(figure)
    figure.press("Drawn pose")
    assert "Out of reach" not in figure.caption


def test_the_explorer_with_a_map_and_with_a_structure():
    drive(kl.explore(catalog.five_bar(), plot="link3", trace=["A3"]), stops=5)
    truss = catalog.four_bar().to_dict()
    truss["links"]["brace"], truss["inputs"] = ["A", "Q"], []
    assert "structure" in kl.explore(kl.Mechanism.from_dict(truss)).caption


@pytest.mark.parametrize("build", [figures.five_bar_robot, lambda: kl.explore(catalog.five_bar())])
def test_a_dragged_joint_lands_under_the_pointer(build):
    figure = build()
    x, y = next(handle[1:] for handle in figure.canvas.frame["handles"] if handle[0] == "A3")
    tell(figure, drag="A3", x=x - 25, y=y + 15)
    assert ["A3", pytest.approx(x - 25), pytest.approx(y + 15)] in figure.canvas.frame["handles"]


def test_a_pose_that_cannot_close_is_explained():
    robot, explorer = figures.five_bar_robot(), kl.explore(catalog.five_bar())
    robot.press("Elbows too far apart")
    explorer.set(q1=160, q2=20)
    assert "circles do not meet" in robot.caption and "input limit" in explorer.caption


def test_a_jump_of_a_slider_meets_the_limit_on_its_own_side():
    robot, shown = catalog.five_bar(2, 1, 1.9, 0.3, 1, angles=(np.pi / 2, np.pi / 2)), []
    for end in (-180, 180):
        figure = kl.explore(robot)
        figure.set(q2=end)
        shown.append(float(re.search("limit at .*link5 = (.*?)°", figure.caption)[1]))
    elbows_apart = np.abs(2 + np.exp(1j * np.radians(shown)) - 1j)
    assert elbows_apart == pytest.approx([1.9 + 0.3, 1.9 - 0.3], abs=2e-3)


@pytest.mark.parametrize("scale", [1, 1000])
def test_a_drag_says_so_when_a_limit_stops_it_and_only_then(scale):
    figure = kl.explore(catalog.four_bar(*scale * np.array([4, 3, 2, 2.5]), angle=1))
    limit = np.arccos((4**2 + 3**2 - 4.5**2) / (2 * 4 * 3))  # the coupler and rocker in line
    for angle, stopped in [(limit - 0.01, False), (limit + 0.4, True), (1, False)]:
        pixel = complex(figure.pens[0].panel.to_pixels(3 * scale * np.exp(1j * angle)))
        tell(figure, drag="A", x=pixel.real, y=pixel.imag)
        assert ("input limit" in figure.caption) == stopped
        assert np.radians(figure.values["q1"]) == pytest.approx(min(angle, limit), abs=1e-3)


def test_a_drag_with_two_inputs_names_the_limit():
    figure = kl.explore(catalog.five_bar())
    pixel = complex(figure.pens[0].panel.to_pixels(1.34 + 1.29 * np.exp(-0.2j)))
    figure.set(q1=140)
    tell(figure, drag="A4", x=pixel.real, y=pixel.imag)
    assert "input limit" in figure.caption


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


def test_the_browsers_rounding_does_not_move_a_figure_off_a_singular_pose():
    figure = figures.two_circles()
    figure.press("At its input limit")
    figure.widgets["theta2"].value = 136.0
    assert "circles touch" in figure.caption
    figure.widgets["theta2"].value = 137.0
    assert "No pose" in figure.caption


def test_a_late_echo_does_not_leave_a_slider_behind():
    figure = figures.sarrus_linkage()
    figure.set(q1=22.4)
    figure.press("Drawn pose")
    figure.widgets["q1"].set_state({"value": 22.5})  # the browser's rounding of the earlier value
    assert figure.values["q1"] == figure.widgets["q1"].value == 0


def test_a_figure_stands_back_only_for_a_pose_that_would_leave_it():
    for figure, far in [
        (figures.holding_torques(), {"theta2": -90, "theta5": -120}),
        (figures.five_freedoms(), {"elevation": 90}),
    ]:
        start, before = dict(figure.values), figure.pens[0].pixel
        figure.set(**far)
        assert_in_view(figure)
        assert before < figure.pens[0].pixel < 1.6 * before
        figure.set(**start)
        assert figure.pens[0].pixel == pytest.approx(before)


def test_labels_keep_clear_of_handles_and_do_not_run_together():
    figure = figures.singularity_atlas()
    figure.press("θ₂ at its extreme")
    pen = figure.pens[0]
    at = {s.text: s.at for s in pen.layers() if isinstance(s, Text)}
    assert abs(at["4"] - at["5"]) > 13 and abs(at["A₅"] - pen.handles["A3"]) > 15


@pytest.mark.parametrize("degrees", range(0, 180, 15))
def test_a_label_steps_off_a_link(degrees):
    pen, along = Pen(stage((0, 0, 200, 200), [-1 - 1j, 1 + 1j])), np.exp(1j * np.radians(degrees))
    pen.bar([-along, along], RED)
    pen.label(0, "A")
    pen.label(0.8j * along, "clear")
    moved, kept = pen.layers()[-2:]
    assert 8 < abs(((moved.at - (100 + 100j)) * along).imag) < 19  # from the bar's centre line
    assert kept == pen.shapes[-1]


def test_a_links_name_changes_sides_when_another_link_is_in_its_way():
    figure = figures.wiper()
    figure.press("Long crank")
    figure.set(theta2=0)  # the rocker folds up against the coupler, on its right
    at = {s.text: s.at for s in figure.pens[0].layers() if isinstance(s, Text)}
    assert at["rocker"].real - at["coupler"].real > 55


def test_the_step_from_a_stationary_point_stays_on_its_chart():
    figure = figures.eigenvector_walk()
    for point, heading in itertools.product(figure.controls["point"].options, range(0, 360, 45)):
        figure.set(point=point, heading=heading, step=20)
        _, top, _, height = figure.pens[2].panel.box
        for dot in (s for s in figure.pens[2].shapes if isinstance(s, Disc)):
            assert top + 40 < dot.at.imag < top + height, figure.values  # below the legend


def test_next_limit_visits_each_input_limit_of_the_butterfly():
    figure, seen = figures.butterfly_circuits(), []
    ends = [c.singular.inputs[:, 0] for c in kl.circuits(catalog.double_butterfly())]
    limits = np.angle(np.exp(1j * np.hstack(ends)), deg=True)
    for _ in limits:
        figure.press("Next limit")
        seen.append(float(re.search("input at (.*?)°", figure.caption)[1].replace("−", "-")))
    assert sorted(seen) == pytest.approx(sorted(limits), abs=0.006)
    assert 0.5 < abs(seen[1] - seen[0]) < 1  # circuit 3, as the lesson says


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


def test_a_jump_past_a_spatial_limit_shows_the_limit():
    rig = Rig(catalog.planar_3rrr())
    shown = rig.follow({"q1": 90})
    assert rig.trouble and 15 < np.degrees(shown.inputs[0, 0]) < 90
    with pytest.warns(kl.KinlibWarning):
        near = kl.spatial.move(rig.mechanism, shown.inputs + [[0, 0, 0], [0.01, 0, 0]])
    assert near.reachable.tolist() == [True, False]
    assert near.position[0] == pytest.approx(shown.position[0])
    assert rig.follow({"q1": 0}).position == pytest.approx(rig.drawn.position) and not rig.trouble


def test_the_couplers_force_does_positive_work():
    figure, four_bar = figures.force_transmission(), catalog.four_bar()
    for angle in range(5, 360, 30):
        figure.set(theta2=angle)
        shaft = [s for s in figure.pens[0].shapes if isinstance(s, Stroke) and s.colour == RED][0]
        before, after = kl.move(four_bar, np.radians([angle, angle + 0.1])).point("B").value
        assert (np.diff(shaft.points)[0] * (after - before)).real > 0  # pixels count downwards


def test_the_explorers_marker_stays_on_its_curve_after_a_whole_turn():
    figure = kl.explore(catalog.four_bar(1, 3, 3.5, 3), plot="rocker")  # a drag-link
    for angle in (360, 90, 180, 270, 359, 10):
        figure.set(q1=angle)
        assert figure.pens[1].handles, angle


def test_figures_do_not_disturb_each_other():
    mechanism = catalog.five_bar()
    for build in (lambda: kl.explore(mechanism, trace=["A3"]), figures.five_bar_robot):
        first, second = build(), build()
        before = picture(second)
        first.set(**{name: 80 for name in first.values})
        second.set()
        assert picture(first) != before and second.values == build().values
        assert second.caption == build().caption


def test_the_bundle_has_a_widget_a_repeatable_still_and_alt_text():
    (data, metadata), (again, _) = (figures.wiper()._repr_mimebundle_() for _ in range(2))
    assert set(data) == {WIDGET_VIEW, "image/png", "text/plain"}
    assert data["image/png"] == again["image/png"] and data[WIDGET_VIEW] != again[WIDGET_VIEW]
    assert data["text/plain"] == metadata["image/png"]["alt"] != ""
    colours = Image.open(io.BytesIO(figures.wiper().still().png)).convert("RGB").getcolors()
    assert (0, 114, 178) in [colour for _, colour in colours]  # the crank's blue


def test_names_stay_text():
    data, odd = catalog.four_bar().to_dict(), r"<b>$\frac{$ 曲柄"
    data["links"][odd], data["inputs"] = data["links"].pop("crank"), [odd]
    figure = kl.explore(kl.Mechanism.from_dict(data), plot=odd)
    assert odd in [text for _, _, text in figure.canvas.frame["panels"][0]["marks"]]
    assert "$" not in figure.widgets["q1"].description and figure.still().png


def test_refusals():
    for build, message in [
        (lambda: kl.explore(catalog.four_bar(), plot="rokker"), "Did you mean 'rocker'"),
        (lambda: kl.explore(catalog.four_bar(), trace=["Z"]), "Unknown point 'Z'"),
        (lambda: figures.wiper().set(speed=1), "Unknown control"),
        (lambda: figures.wiper().set(a2=np.nan), "NaN"),
        (lambda: figures.plot([1, 2], {"y": [1]}, "x", "y"), "shape"),
        (lambda: figures.gallery(kl.assemblies(catalog.four_bar()), ["one"]), "1 titles"),
    ]:
        with pytest.raises(kl.KinlibError, match=message):
            build()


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
