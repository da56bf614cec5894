"""Ready-made mechanisms, with their dimensions as arguments."""

from kinlib.catalog.drives import cam, disc_cam, elliptical_gears, planetary
from kinlib.catalog.graphs import (
    double_butterfly,
    example_eight_bar,
    from_graph,
    stephenson,
    with_pins,
)
from kinlib.catalog.linkages import (
    JANSEN_LENGTHS,
    drawing_robot,
    five_bar,
    four_bar,
    jansen_leg,
    quick_return,
    slider_crank,
)
from kinlib.catalog.parallel import (
    TABLE_POSE,
    agile_eye,
    five_dof_3r_crr,
    five_dof_3rrr_rr,
    hexapod,
    planar_3rrr,
    schoenflies_4rppr,
    spherical_3rrr,
    table_3rrr_rr,
    tripteron,
)
from kinlib.catalog.structures import four_loop, four_loop_manipulator, four_loop_record

__all__ = [
    "JANSEN_LENGTHS",
    "TABLE_POSE",
    "agile_eye",
    "cam",
    "disc_cam",
    "double_butterfly",
    "drawing_robot",
    "elliptical_gears",
    "example_eight_bar",
    "five_bar",
    "five_dof_3r_crr",
    "five_dof_3rrr_rr",
    "four_bar",
    "four_loop",
    "four_loop_manipulator",
    "four_loop_record",
    "from_graph",
    "hexapod",
    "jansen_leg",
    "planar_3rrr",
    "planetary",
    "quick_return",
    "schoenflies_4rppr",
    "slider_crank",
    "spherical_3rrr",
    "stephenson",
    "table_3rrr_rr",
    "tripteron",
    "with_pins",
]
