"""No small change to a worked solution gets past the checker, unless it is still right."""

import ast
import tomllib
from pathlib import Path

import pytest

from kinlib.exercises import EXERCISES, check
from kinlib.exercises.checker import outcome
from tests.exercises.mutants import define, mutants, worked

HARMLESS = tomllib.loads(Path(__file__).with_name("harmless.toml").read_text("utf-8"))
SEEDS = (0, 1, 2)


def passing(number, functions, seed):
    """Those that pass. This is `check`, with the cases drawn once and no search for a hint."""
    exercise = EXERCISES[number]
    ways = getattr(exercise.solution, "ways", [exercise.solution])
    cases = [(case, [outcome(exercise, way, case) for way in ways]) for case in exercise.draw(seed)]

    def is_right(function, case, answers):
        try:
            answer = outcome(exercise, function, case)
        except Exception:
            return False
        return any(exercise.agree(answer, right) for right in answers)

    return {line for line, function in functions if all(is_right(function, *c) for c in cases)}


@pytest.mark.slow
@pytest.mark.parametrize("number", EXERCISES)
def test_only_harmless_mutants_pass(number):
    assert check(number, define(number, ast.parse(worked(number)[0])))
    changed = list(mutants(number))
    excused = {line for lines in HARMLESS.get(number, {}).values() for line in lines}
    assert len(changed) > len(excused) and passing(number, changed, SEEDS[0]) == excused
    wrong = [mutant for mutant in changed if mutant[0] not in excused]
    assert not any(passing(number, wrong, seed) for seed in SEEDS[1:])


@pytest.mark.slow
@pytest.mark.parametrize("number", ["1.5", "6.1", "12.2", "15.5"])
def test_check_itself_gives_the_same_verdicts(number):
    changed = list(mutants(number))
    assert {line for line, f in changed if check(number, f)} == passing(number, changed, 0)


def test_the_mutants_have_each_kind_of_slip():
    lines = " ".join(
        line for number in ("6.1", "9.5", "3.1", "17.1") for line, _ in mutants(number)
    )
    for slip in (
        "return a3 - a4 <= span",  # abs
        "return abs(a3 - a4) >= span",  # a comparison
        "span = abs(a1 + a5 * np.exp(1j * theta5)) ",  # a term
        "return -G @",  # a transpose
        "return G.T @",  # a sign
        "return -vcv[1] * rate2 / vcv[1]",  # an index
        "np.outer(centre, centre)",  # a conjugate
    ):
        assert slip in lines


def test_an_endless_loop_is_stopped():
    endless = define("14.1", ast.parse("def pins_and_loops(links):\n while True: pass"))
    with pytest.raises(StopIteration):
        endless(4)
