"""Solutions pass, untouched exercises do not, and each named mistake gets its own hint."""

import pytest

from kinlib.exercises import EXERCISES, Verdict, check
from tests.helpers import LESSONS, ROOT, cells, run_notebook, solutions_of

MISTAKES = [(number, hint) for number, e in EXERCISES.items() for hint in e.mistakes]

# Slips typed into the worked solutions, which share no code with the checker's own models.
SLIPS = [
    ("0.1", "np.radians(degrees)", "degrees", "radians"),
    ("0.2", 'inputs=["crank"]', 'inputs=["rocker"]', "Drive the crank"),
    ("0.4", "foot.imag", "foot.real", "stride"),
    ("1.1", "(links - 1)", "links", "ground"),
    ("1.2", "sigma=-1", "sigma=1", "other assembly"),
    ("1.2", "z3 / a3", "z3", "unit vector"),
    ("1.4", "angle(a3 - a4), angle(a3 + a4)", "angle(a3 + a4), angle(a3 - a4)", "reversed"),
    ("1.5", ") / 2", ")", "twice too long"),
    ("2.1", "qd**2", "qd", "squared"),
    ("2.2", "(b - a2", "(-a2", "offset"),
    ("2.2", "(b - a2", "(-b - a2", "offset has the wrong sign"),
    ("2.4", "min(least, np.pi - greatest)", "least", "near pi"),
    ("2.5", "2 * vc", "vc", "twice"),
    ("3.1", "-vcv[0]", "vcv[0]", "cancel"),
    ("3.2", "1j * ", "", "factor i"),
    ("3.4", "real_matrix(vcv)", "real_matrix(vcv).T", "transposed"),
    ("3.5", "[z2 + z3, z3]", "[z2, z3]", "elbow locked"),
    ("4.1", "acj @ qd", "acj @ qd / 2", "Taylor"),
    ("4.2", "- np.outer(nu4, nu4)", "- 1j * np.outer(nu4, nu4)", "stray i"),
    ("4.4", "(2 * h)", "h", "twice the step"),
    ("4.5", "acceleration - qd", "acceleration + qd", "changes sign"),
    ("5.1", "np.linalg.eigvalsh(acj)", "np.diag(acj)", "diagonal"),
    ("5.2", "[:, 0]", "[0]", "columns"),
    ("5.4", "a1, a2, a3, a4, a5", "a1, a2, a4, a3, a5", "change places"),
    ("5.5", "q - np", "q + np", "Subtract"),
    ("6.1", "abs(a3 - a4) <= ", "", "too close"),
    ("6.2", "return -", "return ", "balance"),
    ("6.2", "vcv.real * load.real + vcv.imag * load.imag", "vcv.conj() * load", "real part"),
    ("16.1", "< 1e-6", "== 0", "Rounding"),
    ("17.1", ".real", "", "real part"),
    ("6.4", "a4 - a5", "a4 + a5", "away"),
    ("6.4", "return ", "return np.pi - ", "pi minus"),
    ("6.5", " + circuits(a1, a2, a5, abs(a3 - a4))", "", "folded"),
    ("7.1", "2 * sd", "sd", "twice"),
    ("7.2", "lift + ac", "ac", "lift"),
    ("7.4", "sun + 2 * planet", "sun + planet", "ring's radius"),
    ("7.5", "-1j * q", "1j * q", "backwards"),
    ("8.1", "r - p", "r", "measured from P"),
    ("8.2", "np.cross(omega, v)", "np.cross(v, omega)", "order"),
    ("8.4", "6 - np", "np", "number of constraints"),
    ("8.5", "np.roll(row, 3)", "row", "halves"),
    ("9.1", "limb_jacobian @ rates", "rates", "joint rates"),
    ("9.2", "return np.linalg.inv(reverse)", "return reverse", "invert"),
    ("9.4", "argmax", "argmin", "worst"),
    ("9.5", "[moment, force]", "[force, moment]", "moment"),
    ("10.1", "kl,lij", "lk,lij", "transposed"),
    ("10.2", "wanted - ", "wanted + ", "subtract"),
    ("10.4", " + np.cross(omega, np.cross(omega, arm))", "", "centripetal"),
    ("10.5", "a_hat - bias[rows]", "a_hat", "before"),
    ("11.1", "2 * c", "c", "factor 2"),
    ("11.2", "np.linalg.det(matrix)", "matrix", "determinant"),
    ("11.4", " / powers[2]", "", "scale"),
    ("11.5", "values, 8)", "values, 8)[::-1]", "highest"),
    ("12.1", "r0 - r1", "r0 + r1", "back to Q"),
    ("12.2", "@ C", "@ C.T", "rows"),
    ("12.4", "given - n", "given + n", "Subtract"),
    ("12.5", "-np.linalg", "np.linalg", "change sign"),
    ("13.1", "np.arccos(", "(", "cosine"),
    ("13.2", "values[:-1] * values[1:]", "values", "changes of sign"),
    ("13.4", "scale - 1", "1 - scale", "mirror"),
    (
        "13.5",
        "    p = sp",
        "    t = np.roots(np.float64(coefficients))\n"
        "    return sum(np.isreal(t) & (t.real > low) & (t.real < high))\n    p = sp",
        "Floats",
    ),
    ("13.5", " if q(x) != 0", "", "not two"),
    (
        "13.5",
        "np.count_nonzero(np.diff([sp.sign(q(x)) for q in chain if q(x) != 0]))",
        "sum(bool(a(x) * b(x) < 0) for a, b in zip(chain, chain[1:]))",
        "hidden a change",
    ),
    ("14.1", "pins - links + 1", "pins - links", "tree"),
    ("14.2", "np.ravel(edges)", "np.array(edges)[:, 0]", "both"),
    ("14.4", "range(3, count + 1)", "range(3, 4)", "triangles"),
    ("14.5", "return len(set(lowest))", "return len(symmetries)", "symmetries"),
    ("15.1", "cycle[-2]", "cycle[-1]", "twice"),
    ("15.2", "frozenset(pair)", "tuple(pair)", "either direction"),
    ("15.4", "(pins[1] - pins[0])", "(pins[0] - pins[1])", "half turn"),
    ("15.5", "placed |= set(group)", "placed |= set(left)", "Go on"),
    ("16.1", "abs(np.abs(eigenvalues) - 1)", "abs(np.imag(eigenvalues))", "circle"),
    ("16.2", "eigvals(P, -Q)", "eigvals(P, Q)", "-Q"),
    ("16.4", "max(1, changes)", "changes", "still one"),
    ("16.5", "[*columns, last]", "[last, *columns]", "last"),
    ("17.1", "centre.conj()", "centre", "conjugate"),
    ("17.2", "2 * (u0 - u)", "(u0 - u)", "half"),
    ("17.4", " - holding", "", "weight"),
    ("17.5", "np.sign(moving) * holding", "abs(holding)", "opposes"),
    ("22.1", "b @ R.T", "b @ R", "backwards"),
    ("22.2", "- np.arccos", "+ np.arccos", "working mode"),
    ("22.4", "M.T", "M", "transpose"),
    ("22.5", "normal * np.sign(normal[2])", "normal", "up or down"),
    ("23.1", "-H_t / H_x", "H_t / H_x", "sign"),
    ("23.2", "(A + A.T) / 2", "A", "symmetric"),
]


def verdicts(notebook):
    return {v.exercise: v for v in run_notebook(notebook) if isinstance(v, Verdict)}


@pytest.mark.slow
@pytest.mark.parametrize("lesson", LESSONS, ids=lambda path: path.stem)
def test_solutions_pass_and_untouched_exercises_say_so(lesson):
    numbers = [n for n in EXERCISES if n.startswith(f"{int(lesson.name[:2])}.")]
    solved = verdicts(ROOT / "course" / "solutions" / lesson.name)
    assert {n: v.status for n, v in solved.items()} == dict.fromkeys(numbers, "passed")
    assert {n: v.status for n, v in verdicts(lesson).items()} == dict.fromkeys(numbers, "untouched")


@pytest.mark.slow
@pytest.mark.parametrize(("number", "hint"), MISTAKES, ids=lambda value: value[:24])
def test_every_named_mistake_gets_its_hint(number, hint):
    for seed in range(3):
        verdict = check(number, EXERCISES[number].mistakes[hint], seed=seed)
        assert not verdict and verdict.message.startswith(hint)


@pytest.mark.slow
@pytest.mark.parametrize(("number", "right", "wrong", "word"), SLIPS)
def test_a_solution_passes_other_cases_and_a_slip_in_it_is_named(number, right, wrong, word):
    code = [cell.source for cell in cells(solutions_of(number), "code")]
    source = next(text for text in code if f'check("{number}"' in text)
    namespace, name = {}, EXERCISES[number].name
    exec(code[0] + "\n" + source, namespace)
    assert all(check(number, namespace[name], seed=seed) for seed in range(1, 4))
    assert right in source
    exec(source.replace(right, wrong), namespace)
    assert word in check(number, namespace[name]).message.splitlines()[0]
