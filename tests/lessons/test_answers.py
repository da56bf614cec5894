"""The checks take right answers of every kind, and their cases are as wide as their statements."""

import pytest

from kinlib.exercises import check
from tests.lessons.answers import DIAGNOSED, NARROW, RIGHT

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(("number", "answer"), RIGHT)
def test_another_right_way_passes(number, answer):
    for seed in range(2):
        verdict = check(number, answer, seed=seed)
        assert verdict, verdict.message


@pytest.mark.parametrize(("number", "answer"), NARROW)
def test_an_answer_for_the_usual_cases_alone_fails(number, answer):
    assert [check(number, answer, seed=seed).status for seed in range(3)] == ["failed"] * 3


@pytest.mark.parametrize(("number", "answer", "words"), DIAGNOSED)
def test_a_slip_is_named(number, answer, words):
    for seed in range(2):
        verdict = check(number, answer, seed=seed)
        assert not verdict and words in verdict.message.splitlines()[0], verdict.message
