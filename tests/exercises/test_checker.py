"""Whatever a student's function does, the checker answers with a verdict."""

import dataclasses
import itertools

import numpy as np
import pytest
import sympy as sp

import kinlib as kl
from kinlib import KinlibError
from kinlib.exercises import EXERCISES, check
from kinlib.exercises.checker import judge
from kinlib.exercises.sets.problems import Question


def unfinished(length, degrees):
    raise NotImplementedError


@pytest.mark.parametrize(
    ("function", "status", "words"),
    [
        (unfinished, "untouched", "Replace the ..."),
        (lambda length, degrees: None, "failed", "return statement"),
        (lambda length, degrees: length / 0, "failed", "ZeroDivisionError"),
        (lambda length: 1, "failed", "TypeError"),
        (lambda length, degrees: (1, 2), "failed", "one complex number"),
        (lambda length, degrees: "1", "failed", "text, not a number"),
        (lambda length, degrees: {}, "failed", "should return"),
        (lambda length, degrees: np.sqrt(-length), "failed", "NaN"),
        (lambda length, degrees: np.inf, "failed", "differ"),
        (lambda length, degrees: -length * np.exp(1j * np.radians(degrees)), "failed", "sign"),
        (2 + 1j, "failed", "function itself"),
    ],
)
def test_nothing_a_student_does_raises(function, status, words):
    verdict = check("0.1", function)
    assert verdict.status == status and words in verdict.message


def test_a_students_error_stays_text():
    def shout(length, degrees):
        raise ValueError("<script>")

    assert "&lt;script&gt;" in check("0.1", shout)._repr_html_()


def test_an_unknown_exercise_is_refused():
    with pytest.raises(KinlibError, match="Unknown checked exercise '0.3'"):
        check("0.3", print)


def altered(number, change):
    return check(number, lambda *case: change(np.array(EXERCISES[number].solution(*case))))


@pytest.mark.parametrize(
    ("number", "change", "words"),
    [
        ("1.4", lambda x: x.round(3), "right, but rounded to 3 decimal places"),
        ("2.1", np.round, "rounded to whole numbers"),
        ("2.1", lambda x: float(f"{x:.3g}"), "nearly right"),
        ("2.1", lambda x: x.astype(int), "cut off"),
        ("2.1", lambda x: 2 * x, "always 2 times"),
        ("2.1", lambda x: 1 / x, "reciprocal"),
        ("2.1", abs, "size alone"),
        ("2.1", lambda x: 1.5, "same in every case"),
        ("1.1", lambda x: x + 1, "plus 1."),
        ("7.1", lambda x: 1j * x, "always 1j times"),
        ("7.1", np.conj, "conjugate"),
        ("7.1", np.real, "real part alone"),
        ("7.1", lambda x: x.real + 2j * x.imag, "Not right: the imaginary part. Yours is always 2"),
        ("13.1", np.degrees, "degrees"),
        ("13.1", np.square, "the square of"),
        ("13.1", np.sqrt, "the square root of"),
        ("8.1", np.flip, "reversed"),
        ("8.1", np.sort, "order is not"),
        ("8.1", lambda x: x * [1, -1, 1], "Not right: the second number. The size is right"),
        ("9.2", np.transpose, "transpose"),
        ("B.1", np.transpose, "transpose"),
        ("4.2", lambda x: x * [[1, 2], [2, 1]], "Right: the diagonal."),
        ("5.2", lambda x: -3 * x, "3 times"),
        ("16.2", lambda x: x[::-1].conj(), "conjugate"),
        ("6.1", np.logical_not, "wrong way round"),
        ("3.4", set, "a set, which has no order"),
        ("5.1", lambda x: 0, "not a number"),
        ("5.1", lambda x: "peak", "this is 'peak'"),
    ],
)
def test_a_general_slip_is_named_in_any_exercise(number, change, words):
    verdict = altered(number, change)
    assert not verdict and words in verdict.message.splitlines()[0]


@pytest.mark.parametrize("number", ["1.1", "2.1", "7.1", "8.1", "9.2", "11.5", "12.2", "16.2"])
def test_no_slip_is_named_that_was_not_made(number):
    rng = np.random.default_rng(0)
    noise = {"7.1": [1, 1j]}.get(number, [1, 0])
    verdict = altered(number, lambda x: x + (1 + abs(x)) * (rng.normal(size=(*x.shape, 2)) @ noise))
    assert verdict.message.split()[1:5] == ["of", "20", "cases", "differ."]


def test_a_question_says_which_of_its_numbers_is_wrong():
    exercise = Question(lambda given: (200.0, 0.5), ("stroke", "curvature")).exercise({})
    message = judge("A.4", exercise, lambda: (200.01, 0.9), 0).message
    assert message.startswith("Right: stroke. Not right: curvature.\n")


def endless_list():
    (loop := [1]).append(loop)
    return loop


ODD = [{"a": 1}, {1, 2}, "text", ["a", 1], b"12", [None, 1], [[1, 2], [3]], [], object(), print]
ODD += [np.ndarray, sp.Symbol("x") + 1, sp.Interval(0, 1), sp.S.Reals, sp.zoo, sp.nan, 10**400]
ODD += [sp.Eq(sp.Symbol("x"), 1), sp.Matrix([[sp.Symbol("x"), 1]]), np.poly1d([1, 2]), True, 0]
ODD += [np.polynomial.Polynomial([1, 2]), itertools.count(), endless_list(), np.zeros((2, 0, 3))]
ODD += [np.zeros(6), np.full(2, np.nan), np.ones((2, 2), bool), kl.catalog.five_bar()]
ODD += [sp.Poly(sp.Symbol("x") * sp.Symbol("y")), sp.sin(sp.Symbol("x")), np.full(3, 1e308)]


@pytest.mark.slow
@pytest.mark.parametrize("number", [n for n in EXERCISES if n != "0.4"])  # it is slow, and as 2.1
def test_a_wrong_type_is_refused_in_plain_words(number):
    exercise = dataclasses.replace(EXERCISES[number], special=(), mistakes={}, cases=4)
    cases = exercise.draw(0)
    for odd in ODD:
        same = dataclasses.replace(exercise, special=cases)
        verdict = judge(number, same, lambda *case, odd=odd: odd, 0)
        assert "Error" not in verdict.message, odd
        assert verdict.status == "failed" or odd is True or odd == 0, odd


def test_an_error_in_a_generator_is_the_students_own():
    verdict = check("14.1", lambda links: (links // k for k in (1, 0)))
    assert "raised ZeroDivisionError" in verdict.message and "links // k" in verdict.message


def test_an_error_in_one_case_fails_the_rest():
    verdict = check("14.1", lambda m: (3 * m // 2 - 2, (m // 2 - 1) * (m - 4) // (m - 4)))
    assert not verdict and verdict.message.startswith("pins_and_loops(4) raised")


@pytest.mark.slow
def test_every_run_has_random_cases_as_well_as_special_ones():
    assert [n for n, e in EXERCISES.items() if e.cases - len(e.special) < 10] == []
