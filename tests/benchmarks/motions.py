"""Position, velocity and acceleration of every point; and the positions of many designs."""

import mechanism as peer
import numpy as np
import pylinkage
from numpy.testing import assert_allclose
from pylinkage.population import Ensemble

import kinlib as kl
from tests.benchmarks.timing import faster, race
from tests.benchmarks.work import ACCELERATION, RATE, by_kinlib, one_turn


def with_pylinkage(mechanism, joints, poses):
    """The same linkage, given each joint's anchors: two pins, or a pin and a guide's two points."""
    at = {name: mechanism.where(name) for name in mechanism.points}
    parts = {name: pylinkage.Ground(*mechanism.points[name]) for name in mechanism.links["ground"]}
    crank = pylinkage.Crank(parts["O"], abs(at["A"]), 2 * np.pi / poses, mechanism.drawn[0])
    if mechanism.sliders:
        parts["X"] = pylinkage.Ground(1, 0)
    anchors, parts["A"] = parts | {"A": crank.output}, crank
    for name, (a, b, *line) in joints.items():
        arm = at[name] - at[a]
        if line:
            shape = pylinkage.RRPDyad, anchors[line[0]], abs(arm), *mechanism.points[name]
        elif any({name, a, b} <= set(points) for points in mechanism.links.values()):
            shape = pylinkage.FixedDyad, abs(arm), np.angle(arm / (at[b] - at[a]))
        else:
            shape = pylinkage.RRRDyad, abs(arm), abs(at[name] - at[b]), *mechanism.points[name]
        parts[name] = anchors[name] = shape[0](anchors[a], anchors[b], *shape[1:])
    linkage = pylinkage.Linkage(list(parts.values()))
    linkage.set_input_velocity(crank, RATE, ACCELERATION)
    return list(parts), linkage


def against_pylinkage(work, mechanism, joints, poses, target):
    path, (names, linkage) = one_turn(mechanism, poses), with_pylinkage(mechanism, joints, poses)

    def theirs():
        return linkage.step_fast_with_kinematics(poses)

    found = dict(zip(names, np.moveaxis(np.array(theirs()) @ [1, 1j], 2, 0), strict=True))
    assert_agree(by_kinlib(mechanism, path), {name: found[name] for name in mechanism.points})
    times = race(lambda: by_kinlib(mechanism, path), theirs, runs=20)
    return faster(f"{work}, {poses} poses", *times, "pylinkage", target)


def many_designs(count=200, poses=360):
    """Crank-rockers whose three moving links differ at random, by up to a twentieth of the base."""
    four_bar, sides = kl.catalog.four_bar(), [("O", "A"), ("A", "B"), ("Q", "B")]
    lengths = [four_bar.distance(*side) for side in sides]
    lengths += np.random.default_rng(0).uniform(-0.2, 0.2, (count, 3))
    inputs = np.empty((count, poses, 4))
    inputs[..., 0], inputs[..., 1:] = one_turn(four_bar, poses), lengths[:, None]
    names, linkage = with_pylinkage(four_bar, {"B": "AQ"}, poses)
    ensemble = Ensemble(linkage, lengths, np.tile(linkage.get_coords(), (count, 1, 1)))
    designs = kl.vary(four_bar, sides)

    def ours():
        placed = kl.place(designs, inputs)
        return [placed.point(name).value for name in names]

    assert_allclose(np.stack(ours(), axis=2), ensemble.simulate(poses) @ [1, 1j], atol=1e-6)
    times = race(ours, lambda: ensemble.simulate(poses), lambda: kl.vary(four_bar, sides), runs=3)
    work = f"{count} four-bars, {poses} poses, positions only"
    yield faster(work, *times[:2], "pylinkage", 2)
    yield faster("… with `vary` itself timed too", times[0] + times[2], times[1], "pylinkage")


def triad():
    """A Stephenson six-bar whose crank turns fully."""
    points = dict(
        zip("OAQRBCD", [0j, 0.5 + 0j, 9 + 0j, 4 + 9j, 4 + 1j, 7 + 3j, 3 + 5j], strict=True)
    )
    links = {"ground": "OQR", "crank": "OA", "a": "AB", "b": "QC", "c": "RD", "plate": "BCD"}
    return kl.Mechanism(points, {name: list(on) for name, on in links.items()}, ["crank"])


def by_mechanism(six_bar, path):
    joints = {name: peer.Joint(name) for name in six_bar.points}
    drawn = {
        ends: six_bar.where(ends[1]) - six_bar.where(ends[0])
        for ends in ("OA", "AB", "BC", "BD", "QC", "RD", "OQ", "OR")
    }
    v = {
        ends: peer.Vector(
            (joints[ends[0]], joints[ends[1]]),
            r=abs(z),
            theta=np.angle(z) if ends in ("OQ", "OR") else None,
        )
        for ends, z in drawn.items()
    }

    def loops(x, crank):
        # The plate's fixed angle belongs in the positions, and not in their derivatives.
        corner = np.angle(drawn["BD"] / drawn["BC"]) * (v["BD"].get == v["BD"].pos.get)
        start = v["OA"](crank) + v["AB"](x[0])
        first = start + v["BC"](x[1]) - v["QC"](x[2]) - v["OQ"]()
        return np.append(first, start + v["BD"](x[1] + corner) - v["RD"](x[3]) - v["OR"]())

    guess = np.angle([drawn[ends] for ends in ("AB", "BC", "QC", "RD")])
    peer.Mechanism(
        vectors=tuple(v.values()),
        origin=joints["O"],
        loops=loops,
        pos=path,
        vel=np.full(len(path), RATE),
        acc=np.full(len(path), ACCELERATION),
        guess=(guess, np.ones(4), np.ones(4)),
    ).iterate()
    kinds = ("positions", "velocities", "accelerations")
    return {
        name: [getattr(joint, f"x_{k}") + 1j * getattr(joint, f"y_{k}") for k in kinds]
        for name, joint in joints.items()
    }


def assert_agree(ours, theirs):
    assert ours.keys() == theirs.keys()
    for name in ours:
        for a, b in zip(ours[name], theirs[name], strict=True):
            assert_allclose(a, b, rtol=0, atol=1e-6 * (1 + np.abs(a).max()), equal_nan=False)


def results():
    leg = {"B": "QA", "C": "QA", "D": "QB", "E": "DC", "F": "CE"}
    four_bar = "Four-bar with a coupler point", kl.catalog.four_bar(tracer=(2, 1))
    for case in [
        (*four_bar, {"B": "AQ", "P": "AB"}, 3600, 2),
        (*four_bar, {"B": "AQ", "P": "AB"}, 360, 1),
        ("Jansen's leg", kl.catalog.jansen_leg(), leg, 3600, 1.5),
        ("Jansen's leg", kl.catalog.jansen_leg(), leg, 360, 0.8),
        ("Slider-crank", kl.catalog.slider_crank(), {"B": "AOX"}, 3600, 2),
        ("Slider-crank", kl.catalog.slider_crank(), {"B": "AOX"}, 360, None),
    ]:
        yield against_pylinkage(*case)
    yield from many_designs()

    six_bar = triad()
    path = one_turn(six_bar, 3600)
    assert_agree(by_kinlib(six_bar, path), by_mechanism(six_bar, path))
    times = race(lambda: by_kinlib(six_bar, path), lambda: by_mechanism(six_bar, path), rounds=3)
    yield faster("Six-bar with a triad, 3600 poses", *times, "mechanism", 200)
