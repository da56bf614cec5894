"""Whatever a student's function does, the checker answers with a verdict."""

import numpy as np
import pytest

from kinlib import KinlibError
from kinlib.exercises import check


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
