"""Ready-made mechanisms, with their dimensions as arguments."""

from kinlib.catalog.drives import disc_cam, elliptical_gears, planetary
from kinlib.catalog.linkages import (
    JANSEN_LENGTHS,
    five_bar,
    four_bar,
    jansen_leg,
    quick_return,
    slider_crank,
)

__all__ = [
    "JANSEN_LENGTHS",
    "disc_cam",
    "elliptical_gears",
    "five_bar",
    "four_bar",
    "jansen_leg",
    "planetary",
    "quick_return",
    "slider_crank",
]
