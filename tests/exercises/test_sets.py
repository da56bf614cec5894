"""The problem sets' answers, each found again by another route."""

import itertools

import networkx as nx
import numpy as np
import pytest
import sympy as sp
from numpy.testing import assert_allclose
from scipy.optimize import minimize

import kinlib as kl
from kinlib.exercises import EXERCISES, Verdict
from kinlib.exercises.sets import SETS
from tests.helpers import ROOT, run_notebook

STUDENTS = ["Ada", "Émile", "李"]


def cases(number, count=6):
    rng = np.random.default_rng(5)
    exercise = EXERCISES[number]
    return [(case, exercise.solution(*case)) for case in (exercise.case(rng) for _ in range(count))]


def own(name, student):
    given = SETS[name].given(student, "key")
    return given, *(question.solve(given) for question in SETS[name].questions.values())


def hessian(function, size, h=1e-4):
    steps = h * np.eye(size)
    corners = [(1, 1), (1, -1), (-1, 1), (-1, -1)]
    return np.array(
        [[sum(s * t * function(s * a + t * b) for s, t in corners) for a in steps] for b in steps]
    ) / (4 * h * h)


def curvature(a, b, c):
    """Of the circle through three points."""
    return 2 * (np.conj(b - a) * (c - b)).imag / abs((b - a) * (c - b) * (c - a))


@pytest.mark.slow
@pytest.mark.parametrize("name", SETS)
def test_templates_are_untouched_and_dimensions_are_personal(name):
    each = SETS[name]
    shown = run_notebook(ROOT / "course" / "assignments" / each.file)
    verdicts = {v.exercise: v.status for v in shown if isinstance(v, Verdict)}
    assert verdicts == dict.fromkeys(each.exercises, "untouched")
    assert each.given(" e\u0301mile  ZOLA", "key") == each.given("Émile Zola", "key")
    drawn = [each.given(f"student {k % 10}", f"key {k // 10}") for k in range(20)]
    assert len(set(map(repr, drawn))) == 20
    for given, question in itertools.product(drawn, each.questions.values()):
        answer = question.solve(given)
        assert len(answer) == len(question.asks) and np.isfinite(answer).all()


@pytest.mark.slow
def test_copies_that_classes_hold_do_not_change():
    drawn = {name: each.given("Ada", "key") for name, each in SETS.items()}
    assert repr(drawn) + "\n" == (ROOT / "tests" / "data" / "issued.txt").read_text()


@pytest.mark.slow
def test_a_six_bar_near_a_change_point_is_issued_as_it_was_drawn():
    given = SETS["graphs"].given("student 7", "key 0")
    assert given["O"] == [-0.04, -0.13]
    assert_allclose(SETS["graphs"].questions["D.5"].solve(given), [4, -79.62, 269.88], atol=0.01)


def test_a_the_functions():
    for (vcv, acj, vcvs, acjs), answer in cases("A.1"):

        def output(q, vcv=vcv, acj=acj, vcvs=vcvs, acjs=acjs):
            u = vcvs @ q + acjs @ q @ q / 2
            return vcv @ u + u @ acj @ u / 2

        assert_allclose(answer, hessian(output, len(answer)), atol=1e-5)
    assert EXERCISES["A.2"].solution(2j, -2) == 0.5
    robot = kl.catalog.five_bar()
    tip = kl.move(robot, [robot.drawn]).point("A3")

    def inputs(step):
        return kl.inverse(robot, "A3", tip.value[0] + complex(*step)).inputs[0]

    answer = EXERCISES["A.3"].solution(tip.vcv[0], tip.acj[0])
    assert_allclose(answer, hessian(inputs, 2, 1e-3).T, atol=1e-3)


@pytest.mark.parametrize("student", STUDENTS)
def test_a_own_machine(student):
    given, feeder, geared = own("coefficients", student)
    four_bar = kl.catalog.four_bar(*given["four_bar"], tracer=given["claw"])
    x = kl.move(four_bar, np.radians(np.arange(7200) / 20)).point("P").value.real
    bend = curvature(*kl.move(four_bar, [-1e-3, 0, 1e-3]).point("P").value)
    assert_allclose(feeder, [np.ptp(x), (x.argmin() - x.argmax()) % 7200 / 20, bend], rtol=5e-4)
    angles = np.radians(given["angles"])
    path = angles + np.outer([-1e-4, 0, 1e-4], [1, given["ratio"]]) * given["speed"]
    a, b, c = (
        kl.move(kl.catalog.five_bar(*given["five_bar"], angles=angles), path).point("A3").value
    )
    assert_allclose(geared, [abs(a - 2 * b + c) / 1e-8, curvature(a, b, c)], rtol=1e-4)


@pytest.mark.parametrize("student", STUDENTS)
def test_b_own_machine(student):
    given, accuracy, (factor, speed) = own("parallel", student)
    machine = kl.catalog.five_dof_3rrr_rr(given["height"], np.radians(given["lean"]))

    def tool(steps):
        motion = kl.spatial.move(machine, np.radians(given["actuators"]) + np.array(steps))
        return motion.position + motion.rotation @ given["arm"]

    slopes = (tool(1e-5 * np.eye(5)) - tool(-1e-5 * np.eye(5))) / 2e-5
    drop = (slopes[:, 2] ** 2).sum() * given["weight"] / given["stiffness"]
    errors = (
        np.radians(given["play"]) * np.array(list(itertools.product((-1, 1), repeat=5))) @ slopes
    )
    assert_allclose(accuracy, [1000 * drop, 1000 * np.linalg.norm(errors, axis=1).max()], rtol=1e-5)
    a, b, c = tool(factor * np.outer([-1e-5, 0, 1e-5], given["rates"]))
    assert_allclose(np.linalg.norm([a - 2 * b + c, c - a], axis=1), [9.81e-10, 2e-5 * speed], 1e-3)


def coupler_curves(lengths, tracer):
    turn = np.linspace(0, 2 * np.pi, 20001)
    for mode in (-1, 1):
        four_bar = kl.catalog.four_bar(*lengths, mode=mode, tracer=(tracer.real, tracer.imag))
        yield kl.move(four_bar, turn).point("P").value


def crossings(lengths, tracer, height):
    found = []
    for z in coupler_curves(lengths, tracer):
        k = np.flatnonzero(np.diff(z.imag > height))
        found += list((z[k] + np.diff(z)[k] * (height - z[k].imag) / np.diff(z.imag)[k]).real)
    return np.sort(found)


def test_c_the_functions():
    for (p,), answer in cases("C.1"):
        assert_allclose(answer, float(sp.Poly(p, sp.Symbol("t")).discriminant()), atol=1e-6)
    t = np.linspace(0, 2 * np.pi, 100_000, endpoint=False)
    for (a, b, x, y), answer in cases("C.2"):
        d = np.hypot(a * np.cos(t) - x, b * np.sin(t) - y)
        assert_allclose(answer, np.sort(d[(d > np.roll(d, 1)) == (d > np.roll(d, -1))]), atol=1e-6)
    for case, answer in cases("C.3"):
        assert_allclose(answer, crossings(*case), atol=1e-5)


@pytest.mark.slow
def test_c_crossings_of_four_bars_that_do_not_turn_fully():
    for (a1, a2, a3, a4), tracer, height in EXERCISES["C.3"].draw(0)[10:]:
        # Keep the point at its height, turn the coupler, and see where the rocker fits.
        # At the ends of its arc the crank may be upright, so the samples are crowded there.
        found, reach = [], np.clip((height + np.array([-a2, a2])) / abs(tracer), -1, 1)
        low, high = np.arcsin(reach)
        arc = low + (high - low) * np.sin(np.linspace(0, np.pi / 2, 100_001)) ** 2
        for w, side in itertools.product(
            abs(tracer) * np.exp([1j * arc, 1j * (np.pi - arc)]), (1, -1)
        ):
            y = height - w.imag
            pin = side * np.sqrt(np.maximum(a2**2 - y**2, 0)) + 1j * y
            k = np.flatnonzero(np.diff(abs(pin + a3 * w / tracer - a1) > a4))
            found += list((pin + w).real[k])
        assert_allclose(
            EXERCISES["C.3"].solution([a1, a2, a3, a4], tracer, height), sorted(found), atol=1e-3
        )


@pytest.mark.parametrize("student", STUDENTS)
def test_c_own_machine(student):
    given, curve, (count, nearest) = own("resultants", student)
    four_bar = given["four_bar"], complex(*given["tracer"])
    xs, top = crossings(*four_bar, given["height"]), np.imag([*coupler_curves(*four_bar)]).max()
    assert_allclose(curve, [len(xs), np.ptp(xs), top], atol=1e-5)
    points = {f"{name}_{k}": given[name][k] for name in ("Q", "P1", "P2") for k in range(4)}
    links = {"ground": [f"Q_{k}" for k in range(4)]}
    links |= {f"flap{k}": [f"Q_{k}", f"P1_{k}", f"P2_{k}"] for k in range(4)}
    links |= {f"bar{k}": [f"P2_{k}", f"P1_{(k + 1) % 4}"] for k in range(4)}
    modes = kl.assemblies(kl.Mechanism(points, links))
    turns = np.exp(1j * np.array([modes.angle(f"flap{k}").value for k in range(4)]))
    distances = np.degrees(np.abs(np.angle(turns[:, 1:] / turns[:, :1]))).max(axis=0)
    assert_allclose([count, nearest], [len(modes), distances.min()])


def by_dyads(graph, ground):
    groups = {link: kl.topology.assur_groups(graph, ground, link) for link in graph[ground]}
    return sorted(link for link in groups if max(map(len, groups[link])) == 2)


@pytest.mark.parametrize("student", STUDENTS)
@pytest.mark.slow
def test_d(student):
    given, chain, (count, low, high) = own("graphs", student)
    graph = nx.Graph(given["ten_bar"])
    trees = sum(nx.is_tree(nx.Graph(e)) and len(set(sum(e, ()))) == 10
                for e in itertools.combinations(graph.edges, 9))  # fmt: skip
    drives = sum(len(by_dyads(graph, ground)) for ground in graph)
    assert chain == (trees, len(list(nx.simple_cycles(graph))), drives)
    for (pins, ground), answer in cases("D.3"):
        assert answer == by_dyads(nx.Graph(pins), ground)

    links = dict(ground="OQ", crank="OAB", a="AC", b="BD", plate="CDE", e="EQ")
    six_bar = kl.Mechanism(
        {p: given[p] for p in "OQABCDE"}, {k: list(on) for k, on in links.items()}, ["crank"]
    )

    def assemblies(degrees):
        return len(kl.assemblies(six_bar, six_bar.drawn + np.radians(degrees)))

    assert assemblies(0) == count
    assert assemblies(low + 1e-3) - assemblies(low - 1e-3) == 2
    assert assemblies(high - 1e-3) - assemblies(high + 1e-3) == 2


@pytest.mark.parametrize("student", STUDENTS)
def test_e_own_machine(student):
    given, machine, frequencies = own("capstone", student)
    t = np.linspace(0, 2 * np.pi, 20001) / given["speed"]
    motion = kl.move(kl.catalog.four_bar(*given["four_bar"]), given["speed"] * t)
    energy = momentum = 0
    for ends, length in zip(("OA", "AB", "QB"), given["four_bar"][1:], strict=True):
        u, v = (np.gradient(motion.point(end).value, t, edge_order=2) for end in ends)
        mass = given["density"] * length
        energy += mass * (abs(u + v) ** 2 / 8 + abs(u - v) ** 2 / 24)
        momentum += mass * (u + v) / 2
    torque, force = (
        abs(np.gradient(x, t)[2:-2]).max() for x in (energy / given["speed"], momentum)
    )
    assert_allclose(machine, [torque, force, np.ptp(energy) / (0.02 * given["speed"] ** 2)], 2e-4)

    base, upper, fore = given["robot"]
    masses = np.array([given["elbow_mass"], given["elbow_mass"], given["tip_mass"]])

    def places(q):
        left, right = np.array([0, base]) + upper * np.exp(1j * q)
        across = 1j * np.sqrt(fore**2 / abs(right - left) ** 2 - 0.25)
        return np.array([left, right, left + (right - left) * (0.5 - across)])

    def potential(q):
        return 9.81 * masses @ places(q).imag

    rest = minimize(potential, [-1.5, -1.6], tol=1e-9).x
    vcvs = np.array([places(rest + h) - places(rest - h) for h in 1e-6 * np.eye(2)]) / 2e-6
    inertia = (masses * vcvs @ vcvs.conj().T).real
    squares = np.linalg.eigvals(np.linalg.inv(inertia) @ hessian(lambda h: potential(rest + h), 2))
    assert_allclose(frequencies, np.sqrt(np.sort(squares)), rtol=1e-4)


def test_f_the_functions():
    for (vcv, acj, covariance), (bias, deviation) in cases("F.1"):
        root = np.linalg.cholesky(covariance).T * np.sqrt(len(vcv))
        errors = np.vstack([root, -root])  # a batch with exactly this covariance
        assert_allclose(bias, ((errors @ acj) * errors).sum(axis=1).mean() / 2)
        assert_allclose(deviation, (errors @ vcv).std())
    parallelogram = np.array([[0, 1], [1, 0], [0, 1], [1, 0]])  # every pin rubs at the input's rate
    assert EXERCISES["F.2"].solution(np.full(4, 3 + 4j), parallelogram, 0.5, 0.1) == pytest.approx(
        1
    )
    for (d, u), hinge in cases("F.3"):
        assert_allclose(hinge + (d[0] - hinge) * u[1] / u[0], d[1])


@pytest.mark.slow
@pytest.mark.parametrize("student", STUDENTS)
def test_f_own_machine(student):
    given, lengths, (worst, _, diameter) = own("design", student)
    # Whatever its frame, the four-bar's coupler must turn through the poses' range of angles.
    turn, poses = np.radians(np.arange(0, 360, 0.5)), np.array(given["poses"])
    tilt = kl.move(kl.catalog.four_bar(*lengths), turn).angle("coupler").value
    assert np.degrees(np.ptp(tilt)) > np.ptp(poses[:, 2]) - 0.01
    true = kl.place(kl.catalog.four_bar(*given["four_bar"]), turn)
    errors = []
    for step in 1e-4 * np.diag(given["tolerances"]):
        made = kl.place(kl.catalog.four_bar(*(given["four_bar"] + step)), turn)
        errors.append(abs(made.angle("rocker").value - true.angle("rocker").value) / 1e-4)
    assert_allclose(worst, np.degrees(sum(errors)).max(), rtol=1e-4)
    force = kl.reactions(true, torques={"rocker": 1000 * given["load"]}).pin("B", "rocker")
    assert_allclose(diameter * given["bush"] * given["pressure"], abs(force).max(), rtol=1e-4)
