"""Mechanism files: round trips, files as people save them, clear refusals, and fuzzing."""

import os
import random
import re
import tomllib
import unicodedata

import numpy as np
import pytest

import kinlib as kl
from tests.helpers import LESSONS, ROOT, cells, random_mechanism, reference

EXAMPLES = {p.stem: p.read_text("utf-8") for p in (ROOT / "course" / "examples").glob("*.toml")}
EXAMPLES.pop("three_rps")  # a parallel mechanism
CASES = reference("motions")["cases"] + reference("pairs")["cases"]
ODD_NAMES = [
    "épaule", "e\u0301paule", "\u2126", "曲柄", "a b", "a.b", 'say "hi"', "it's", "back\\slash",
    "line\nbreak", "tab\t", "[x]", "x,\n]", "# not a comment", "=1+1", "true", "inputs", "format",
    "“curly”", "Center", "\x00\x7f", " ", "no\xa0break", "\u2028", "−1", "'''",
]  # fmt: skip


@pytest.fixture
def load(tmp_path):
    def load(content):
        file = tmp_path / "machine.toml"
        file.write_bytes(content.encode() if isinstance(content, str) else content)
        return kl.load(file)

    return load


def assert_round_trip(mechanism, folder):
    kl.save(mechanism, folder / "saved.toml")
    again = kl.load(str(folder / "saved.toml"))
    assert again == mechanism and again.to_dict() == mechanism.to_dict()
    for key in ("points", "links", "sliders", "contacts", "masses"):
        assert list(getattr(again, key)) == list(getattr(mechanism, key))
    standard = tomllib.loads((folder / "saved.toml").read_text("utf-8"))
    assert standard["format"] == 1 + bool({"lengths", "digits", "turns"} & set(standard))
    assert kl.Mechanism.from_dict(standard) == mechanism


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_reference_mechanisms_round_trip(case, tmp_path):
    assert_round_trip(kl.Mechanism.from_dict(case["mechanism"]), tmp_path)


def test_random_mechanisms_masses_and_splines_round_trip(tmp_path):
    for seed in range(12):
        assert_round_trip(random_mechanism(seed), tmp_path)
    assert_round_trip(kl.catalog.drawing_robot(), tmp_path)
    cam, t = kl.catalog.disc_cam().to_dict(), np.linspace(0, 2 * np.pi, 41)[:-1]
    outline = np.column_stack([np.sin(t), 0.4 + 1.5 * np.cos(t)])
    cam["contacts"]["K"]["profiles"][0] = {"shape": "spline", "through": outline, "closed": True}
    assert_round_trip(kl.Mechanism.from_dict(cam), tmp_path)


@pytest.mark.parametrize("name", ODD_NAMES, ids=ascii)
def test_any_name_round_trips(name, tmp_path):
    engine = kl.Mechanism(
        points={"O": (0, 0), name: (0, 3), "B": (4, 0)},
        links={"base": ["O"], name: ["O", name], "rod": [name, "B"], "block": ["B"]},
        inputs=[["base", name]],
        ground="base",
        sliders={name * 2: {"links": ["base", "block"], "at": "B", "direction": (1, 0)}},
        masses={name: {"mass": 0.1, "centre": name, "inertia": 1 / 3}},
    )
    assert_round_trip(engine, tmp_path)


def test_the_example_robot_is_the_catalogs_and_the_lessons(load):
    assert load(EXAMPLES["robot"]) == kl.catalog.drawing_robot()
    assert any(EXAMPLES["robot"] in cell.source for cell in cells(LESSONS[17], "code"))
    manual = re.search(r"(?s)```toml(.*?)```", (ROOT / "course" / "files.md").read_text("utf-8"))
    assert load(manual[1]).mobility == 1


@pytest.mark.slow
def test_a_failed_save_leaves_the_old_file_whole(tmp_path, monkeypatch):
    file = tmp_path / "kept.toml"
    file.write_text("precious")
    cam = kl.catalog.disc_cam().to_dict()
    cam["contacts"]["K"]["profiles"][0] = {
        "shape": "parametric",
        "curve": lambda t: np.cos(t) + 1j * (0.4 + 1.5 * np.sin(t)),
        "range": (0, 2 * np.pi),
        "closed": True,
    }
    surrogate = kl.Mechanism({"\ud800": (0, 0)}, {"ground": ["\ud800"]})
    crowded = kl.Mechanism(points := {f"P{k}": (k, 0) for k in range(2001)}, {"ground": [*points]})
    for mechanism, message in [
        (kl.Mechanism.from_dict(cam), "parametric.*spline"),
        (surrogate, "Unicode"),
        (crowded, "2001 points"),
        ({}, "Expected a Mechanism"),
    ]:
        with pytest.raises(kl.KinlibError, match=message):
            kl.save(mechanism, file)

    def full(descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(kl.KinlibError, match="No space"):
        kl.save(kl.catalog.four_bar(), file)
    assert file.read_text() == "precious" and list(tmp_path.iterdir()) == [file]


def test_saving_keeps_a_link_and_the_permissions(tmp_path):
    real, link = tmp_path / "real.toml", tmp_path / "link.toml"
    real.touch(0o600)
    link.symlink_to(real)
    kl.save(kl.catalog.four_bar(), link)
    assert link.is_symlink() and real.stat().st_mode & 0o777 == 0o600 and kl.load(real).mobility
    for bad in (tmp_path, tmp_path / "no" / "folder.toml", None):
        for call in (kl.load, lambda path: kl.save(kl.catalog.four_bar(), path)):
            with pytest.raises(kl.KinlibError):
                call(bad)


def shout(text):
    words = "points|links|inputs|format|sliders|contacts|masses|mass|inertia|centre|at|direction"
    return re.sub(
        rf"\b({words}|kind|shape|radius|profiles|sliding|circle|line|lengths)\b", _upper, text
    )


def _upper(found):
    return found[0].upper()


SAVED_AS = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16-be with a mark": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "utf-16-le bare": lambda text: text.encode("utf-16-le"),
    "utf-16-be bare": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "windows": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "old mac": lambda text: text.replace("\n", "\r"),
    "decomposed": lambda text: unicodedata.normalize("NFD", text),
    "bare accents": lambda text: text.replace('"Ô" =', "Ô ="),
    "capitals": shout,
    "american": lambda text: text.replace("centre", "Center"),
    "word processor": lambda text: re.sub(
        '"(.*?)"', r"“\1”", text.replace("[-", "[−").replace(" = ", "\xa0= ")
    ),
}


@pytest.mark.parametrize("way", SAVED_AS)
@pytest.mark.parametrize("example", EXAMPLES)
def test_files_as_people_save_them(example, way, load):
    text = re.sub(r'"(O|A1)"|^(O|A1)(?= =)', '"Ô"', EXAMPLES[example], flags=re.MULTILINE)
    clean = kl.Mechanism.from_dict(tomllib.loads(text))
    assert "Ô" in clean.points and load(SAVED_AS[way](text)) == clean


def test_the_ground_and_truth_values_in_any_case(load):
    assert load(EXAMPLES["robot"].replace("ground", "Ground")).ground == "Ground"
    outline = [[10 + 30 * np.sin(t), 30 * np.cos(t)] for t in np.arange(24) * np.pi / 12]
    spline = f'shape = "Spline", Closed = True, through = {np.array(outline).tolist()}'
    text = EXAMPLES["cam"].replace('shape = "circle", centre = [10, 0], radius = 30', spline)
    assert load(text).contacts["K"].profiles[0]["closed"] is True


SLIPS = [
    ("robot", "[0.0, 0.38]", "[0,0, 0,38]", "decimal comma"),
    ("robot", "[0.0, 0.38]", "[0, 0,38]", "decimal comma"),
    ("robot", "[0.09, 0.0]", "[0,09; 0,0]", "decimal comma"),
    ("robot", "[0.0, 0.38]", '["0", "0,38"]', "decimal comma"),
    ("robot", "link4 = { mass = 0.3", "link4 = { mass = 0,3", "decimal comma"),
    ("cam", "radius = 30", "radius = 30,5", "decimal comma"),
    ("robot", "[0.0, 0.38]", "[0.0, true]", "two numbers"),
    ("robot", "[0.0, 0.38]", "[0.0, nan]", "NaN"),
    ("robot", "[0.0, 0.38]", "[0.0, 1e308]", "unit of length"),
    ("robot", "[0.0, 0.38]", "[0.0, 19/50]", "plain numbers"),
    ("robot", "[0.0, 0.38]", """[0, "__import__('os').abort()"]""", "no quotes"),
    ("robot", "[0.0, 0.38]", "[0.0, .38]", "each side"),
    ("robot", "[0.0, 0.38]", "[0., 0.38]", "each side"),
    ("robot", "[0.0, 0.38]", "[0.0 0.38]", "comma between"),
    ("robot", "[0.0, 0.38]", "[0.0, 0.38", "not closed"),
    ("robot", "[0.09, 0.0]", "[0.09, 0.0", "not closed"),
    ("robot", "link5 = { mass = 0.6,", "link5 = { mass = 0.6,\n", "one line"),
    ("press", "[sliders.stroke]\nlinks", "[sliders]\nlinks", "sliders.NAME"),
    ("robot", "[masses]", "[mases]", "Did you mean 'masses'"),
    ("robot", "link5 = { mass", "link5 = { mas", "Did you mean 'mass'"),
    ("robot", "link5 = { mass = 0.6", "link5 = { mass = -1", "negative"),
    ("robot", "link5 = { mass", "link6 = { mass", "Unknown link 'link6'"),
    ("robot", "link5 = { mass", "link5 = { center = [0, 0], mass", "two spellings"),
    ("robot", '["A4", "A3"]', '["A4", "a3"]', "Unknown point 'a3'"),
    ("robot", '["A4", "A3"]', "[A4, A3]", "in quotes"),
    ("robot", "A4 = [", "A3 = [", "twice"),
    ("robot", 'inputs = ["link2"', 'inputs = ["link"', "Unknown link or slider"),
    ("robot", "format = 1", "format = 3\ncolours = 3", "Upgrade"),
    ("robot", "[links]\n", '[links]\ninputs = ["link2"]\n', "top of the file"),
    ("press", "direction =", "direcion =", "Did you mean 'direction'"),
    ("press", "[sliders.stroke]\n", '[sliders.stroke]\ninputs = ["crank"]\n', "top of the file"),
    ("cam", "radius = 30", "radios = 30", "Did you mean 'radius'"),
    ("cam", 'shape = "circle"', 'shape = "parametric"', "no formulas"),
]


@pytest.mark.parametrize(("example", "right", "wrong", "cause"), SLIPS)
def test_a_slip_is_named_with_its_line(example, right, wrong, cause, load):
    text = EXAMPLES[example]
    line = text[: text.index(right) + len(right)].count("\n") + 1
    with pytest.raises(kl.KinlibError, match=rf"machine.toml, line {line}: .*{cause}"):
        load(text.replace(right, wrong))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        ("# " + "x" * 1_000_000, "limit is 1 MB"),
        (b"PK\x03\x04\x00\x00" + bytes(range(256)), "not a text file"),
        ("a = " + "[" * 100_000, "nested"),
        ("a = " + "9" * 100_000, "TOML"),
        ("[points]\n[links]\n" + "".join(f"L{k} = []\n" for k in range(301)), "301 links"),
        ("[[contacts.K.profiles]]\nthrough = [" + "[0, 0]," * 10_001 + "]", "spline points"),
        ("a" + ".a" * 200_000 + " = 1", "too long"),
        ("[links]\n" + "".join(f"L{k} = {list('ABCD')}\n" for k in range(200)), "796 pins"),
    ],
    ids=range(9),
)
@pytest.mark.slow
def test_limits(content, cause, load):
    with pytest.raises(kl.KinlibError, match=cause):
        load(content)


@pytest.mark.slow
@pytest.mark.parametrize("example", EXAMPLES)
def test_fuzzed_files_load_or_are_refused(example, load, tmp_path):
    rng, loaded = random.Random(example), 0
    tokens = re.findall(r'"\w*"|[-\w.]+|\s+|.', EXAMPLES[example])
    spares = [*tokens, *"[]{}=,.\n\"'\\#é\0", "1e400", "1e-300", "1e59", "-0.0", "0", "nan", "[]"]
    spares += ["{}", "true", "1979-05-27", "9" * 400, '""', '"""', "[[]]", "[0, 0]", "{a = 1}"]
    values = [k for k, token in enumerate(tokens) if token[0] in '"-0123456789']
    for _ in range(600):
        mutant = list(tokens)
        for _ in range(rng.choice([1, 1, 2, 5])):
            k = rng.choice(values) if rng.random() < 0.6 else rng.randrange(len(tokens))
            mutant[k] = rng.choice(
                ["", mutant[k] * 2, tokens[rng.choice(values)], *rng.sample(spares, 3)]
            )
        content = bytearray("".join(mutant).encode(rng.choice(["utf-8", "utf-8", "utf-16"])))
        if rng.random() < 0.1:
            content[rng.randrange(len(content))] = rng.randrange(256)
        try:
            mechanism = load(bytes(content))
        except kl.KinlibError as error:
            assert "machine.toml" in str(error)
        else:
            loaded += 1
            assert_round_trip(mechanism, tmp_path)
    assert 20 < loaded < 400
