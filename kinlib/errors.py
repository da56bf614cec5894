"""The one error and the one warning that kinlib raises, and the wording they share."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from difflib import get_close_matches


class KinlibError(ValueError):
    """A refusal. The message names the part at fault and the remedy.

    It is a `ValueError`.

    Examples
    --------
    >>> import kinlib as kl
    >>> try:
    ...     kl.catalog.four_bar(crank=-1)
    ... except kl.KinlibError as error:
    ...     print(error)
    The length 'crank' is -1. Make it positive.
    """


class KinlibWarning(UserWarning):
    """A result with gaps in it, such as a path that runs past an input limit.

    Examples
    --------
    >>> import warnings
    >>> import kinlib as kl
    >>> with warnings.catch_warnings(action="ignore", category=kl.KinlibWarning):
    ...     kl.move(kl.catalog.four_bar(4, 3, 2.5, 2.5), [1, 2]).reachable
    array([ True, False])
    """


def listing(names: Iterable[object]) -> str:
    """Quote names as a phrase.

    >>> from kinlib.errors import listing
    >>> listing(["crank", "rod", "block"])
    "'crank', 'rod' and 'block'"
    """
    quoted = [repr(name) for name in names]
    if len(quoted) < 2:
        return quoted[0] if quoted else "none"
    return f"{', '.join(quoted[:-1])} and {quoted[-1]}"


def printable(text: str) -> str:
    r"""Text that is safe on a terminal and in XML: control characters are spelt out.

    >>> from kinlib.errors import printable
    >>> print(printable("bell\a"))
    bell\x07
    """
    return "".join(c if c.isprintable() or c in "\n\xa0" else ascii(c)[1:-1] for c in text)


def require_known(name: object, known: Collection[str], kind: str, where: str = "") -> str:
    """Return `name` if it is among `known`; otherwise refuse it and offer the nearest."""
    if isinstance(name, str) and name in known:
        return name
    close = get_close_matches(str(name), list(known), n=1)
    guess = f" Did you mean {close[0]!r}?" if close else ""
    choices = f"Choose from {listing(known)}." if known else f"There is no {kind} to choose from."
    if len(choices) > 1000:
        choices = f"There are {len(known)} to choose from."
    raise KinlibError(f"Unknown {kind} {name!r:.200}{where and ' ' + where}.{guess} {choices}")


def name_list(names: object, what: str) -> list[str]:
    """One name, several, or None, as a list."""
    if names is None or isinstance(names, str):
        return [] if names is None else [names]
    if not isinstance(names, Iterable):
        raise KinlibError(f"{what} must be a list of names, not {names!r}.")
    return list(names)
