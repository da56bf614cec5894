"""Figures: matplotlib draws what stands still, and SVG draws what moves.

`explore`, `gallery`, `animate` and `plot` work for any mechanism, `modes` for any four-loop
structure, and `graphs` for any chains. The rest belong to the lessons.
"""

from kinlib.figures.explorer import explore
from kinlib.figures.graphs import graphs
from kinlib.figures.lessons.chains import atlas, shrinking, untangle
from kinlib.figures.lessons.circuits import (
    butterfly_circuits,
    butterfly_notation,
    defects,
    triad_notation,
    unit_circle,
)
from kinlib.figures.lessons.coefficients import (
    force_transmission,
    instant_centres,
    piston,
    velocity_triangle,
)
from kinlib.figures.lessons.cycles import cycle_search, jacobian_factors, loop_terms
from kinlib.figures.lessons.dynamics import (
    circle_torques,
    coasting_engine,
    mass_notation,
    torque_terms,
)
from kinlib.figures.lessons.fourloops import (
    elimination_plan,
    four_cylinders,
    loop_notation,
    moving_roots,
    rounded_roots,
)
from kinlib.figures.lessons.hessians import eigenvector_walk, quadratic_form, tilt_search
from kinlib.figures.lessons.influence import (
    crossing_rods,
    hessian_layers,
    influence_arrows,
    limb_notation,
    omitted_acceleration,
    row_choices,
    square_matrix,
    sweep,
)
from kinlib.figures.lessons.jacobians import (
    acceleration_terms,
    quadratic_model,
    steady_motors,
    turning_vector,
)
from kinlib.figures.lessons.loops import (
    four_bar_notation,
    four_bar_types,
    open_loop,
    slider_crank_notation,
    triangle_notation,
    two_circles,
    wiper,
)
from kinlib.figures.lessons.pairs import (
    cam_design,
    cam_notation,
    contact_notation,
    coriolis,
    planetary_train,
    shaper,
)
from kinlib.figures.lessons.resultants import half_angle, legs_notation, three_legs, two_curves
from kinlib.figures.lessons.screws import (
    five_freedoms,
    limb_constraint,
    sarrus_linkage,
    screw_motion,
    twist_notation,
)
from kinlib.figures.lessons.singularities import (
    holding_torques,
    singular_lengths,
    singular_poses,
    singularity_atlas,
    tiny_oval,
)
from kinlib.figures.lessons.spheres import flattening, push_roots, sphere_notation, spherical_modes
from kinlib.figures.lessons.start import five_bar_robot, walking_leg
from kinlib.figures.lessons.vectors import (
    five_bar_notation,
    gradient_map,
    one_motor_at_a_time,
    velocity_ellipse,
)
from kinlib.figures.live import LiveFigure
from kinlib.figures.pictures import animate, gallery, plot
from kinlib.figures.slideshow import Slideshow
from kinlib.figures.still import StillFigure
from kinlib.figures.structures import modes

__all__ = [
    "LiveFigure",
    "Slideshow",
    "StillFigure",
    "acceleration_terms",
    "animate",
    "atlas",
    "butterfly_circuits",
    "butterfly_notation",
    "cam_design",
    "cam_notation",
    "circle_torques",
    "coasting_engine",
    "contact_notation",
    "coriolis",
    "crossing_rods",
    "cycle_search",
    "defects",
    "eigenvector_walk",
    "elimination_plan",
    "explore",
    "five_bar_notation",
    "five_bar_robot",
    "five_freedoms",
    "flattening",
    "force_transmission",
    "four_bar_notation",
    "four_bar_types",
    "four_cylinders",
    "gallery",
    "gradient_map",
    "graphs",
    "half_angle",
    "hessian_layers",
    "holding_torques",
    "influence_arrows",
    "instant_centres",
    "jacobian_factors",
    "legs_notation",
    "limb_constraint",
    "limb_notation",
    "loop_notation",
    "loop_terms",
    "mass_notation",
    "modes",
    "moving_roots",
    "omitted_acceleration",
    "one_motor_at_a_time",
    "open_loop",
    "piston",
    "planetary_train",
    "plot",
    "push_roots",
    "quadratic_form",
    "quadratic_model",
    "rounded_roots",
    "row_choices",
    "sarrus_linkage",
    "screw_motion",
    "shaper",
    "shrinking",
    "singular_lengths",
    "singular_poses",
    "singularity_atlas",
    "slider_crank_notation",
    "sphere_notation",
    "spherical_modes",
    "square_matrix",
    "steady_motors",
    "sweep",
    "three_legs",
    "tilt_search",
    "tiny_oval",
    "torque_terms",
    "triad_notation",
    "triangle_notation",
    "turning_vector",
    "twist_notation",
    "two_circles",
    "two_curves",
    "unit_circle",
    "untangle",
    "velocity_ellipse",
    "velocity_triangle",
    "walking_leg",
    "wiper",
]
