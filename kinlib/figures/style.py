"""Colours and sizes shared by every figure. The palette is Okabe and Ito's, safe for colour-blind
readers. Figures are drawn on white paper in both of JupyterLab's themes."""

from __future__ import annotations

from functools import lru_cache

from kinlib.planar.mechanism import Mechanism

WIDTH = 840  # pixels
FONT_SIZE = 13

PAPER, INK, GREY, FAINT = "#ffffff", "#1d2330", "#667080", "#d5d9e0"
BLUE, ORANGE, GREEN, PURPLE = "#0072b2", "#e69f00", "#009e73", "#cc79a7"
SKY, RED = "#56b4e9", "#cc3311"  # their vermilion looks orange, so the red is Paul Tol's
SHADOW = "#000000"  # the one colour that a dark theme leaves dark
SERIES = (BLUE, ORANGE, GREEN, PURPLE, SKY, RED, "#8a7a1f")


def link_colour(mechanism: Mechanism, name: str) -> str:
    """The colour of a link, or of a slider's block, in every panel of every figure."""
    link = mechanism.sliders[name].links[1] if name in mechanism.sliders else name
    moving = [k for k in mechanism.links if k != mechanism.ground]
    return SERIES[moving.index(link) % len(SERIES)] if link in moving else GREY


@lru_cache(maxsize=1024)
def darker(colour: str) -> str:
    """A shade of a colour that is dark enough for text and outlines."""
    return "#" + "".join(f"{int(int(colour[k : k + 2], 16) * 0.68):02x}" for k in (1, 3, 5))


def subscript(name: str) -> str:
    """Lower the digits at the end of a one-letter name.

    >>> from kinlib.figures.style import subscript
    >>> subscript("A3"), subscript("link3")
    ('A₃', 'link3')
    """
    if name[1:].isdigit():
        return name[0] + name[1:].translate(str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉"))
    return name


def number(value: float, digits: int = 2) -> str:
    """A number for a caption, with a true minus sign and no negative zero.

    >>> from kinlib.figures.style import number
    >>> number(-1.234), number(-1e-9), number(float("nan"))
    ('−1.23', '0.00', 'undefined')
    """
    if value != value:
        return "undefined"
    return f"{value:z.{digits}f}".replace("-", "−").replace("inf", "∞")


def paler(colour: str, fraction: float) -> str:
    """A colour mixed with that fraction of white, as distant things are."""
    return mixed(colour, PAPER, fraction)


def mixed(colour: str, other: str, fraction: float) -> str:
    """A colour mixed with that fraction of another."""
    pairs = zip(bytes.fromhex(colour[1:7]), bytes.fromhex(other[1:7]), strict=True)
    return "#" + "".join(f"{int(a + (b - a) * fraction):02x}" for a, b in pairs)
