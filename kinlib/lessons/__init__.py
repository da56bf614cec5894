"""What exists for one lesson only. Each has a folder, with its `figures.py` and its `checks.py`.

No lesson imports another: what several draw is in `shared.py` and `four_bars.py`. Nor does the
library import any. `kinlib.figures` and `kinlib.exercises` look them up in this table when they are
first asked for.
"""

FIGURES = {
    "lesson00": ["walking_leg", "five_bar_robot"],
    "lesson01": ["wiper", "four_bar_notation", "open_loop", "triangle_notation", "two_circles",
                 "slider_crank_notation", "four_bar_types"],
    "lesson02": ["piston", "velocity_triangle", "force_transmission", "instant_centres"],
    "lesson03": ["one_motor_at_a_time", "five_bar_notation", "gradient_map", "velocity_ellipse"],
    "lesson04": ["steady_motors", "turning_vector", "acceleration_terms", "quadratic_model"],
    "lesson05": ["tilt_search", "quadratic_form", "eigenvector_walk"],
    "lesson06": ["holding_torques", "singular_poses", "singularity_atlas", "tiny_oval",
                 "singular_lengths"],
    "lesson07": ["shaper", "coriolis", "contact_notation", "cam_notation", "cam_design",
                 "pressure_notation", "involute_notation", "planetary_train"],
    "lesson08": ["five_freedoms", "twist_notation", "screw_motion", "limb_constraint",
                 "sarrus_linkage"],
    "lesson09": ["influence_arrows", "square_matrix", "row_choices"],
    "lesson10": ["limb_notation", "hessian_layers", "sweep", "omitted_acceleration",
                 "crossing_rods"],
    "lesson11": ["three_legs", "legs_notation", "half_angle", "two_curves", "cusp_map"],
    "lesson12": ["four_cylinders", "loop_notation", "elimination_plan", "moving_roots",
                 "rounded_roots"],
    "lesson13": ["spherical_modes", "sphere_notation", "flattening", "push_roots"],
    "lesson14": ["atlas", "shrinking", "untangle"],
    "lesson15": ["cycle_search", "loop_terms", "jacobian_factors"],
    "lesson16": ["unit_circle", "triad_notation", "butterfly_notation", "butterfly_circuits",
                 "defects", "mode_change"],
    "lesson17": ["circle_torques", "torque_terms", "coasting_engine", "mass_notation"],
    "lesson18": ["wiper_batch", "stretched_link", "blame", "error_band"],
    "lesson19": ["sewing_machine", "free_bodies", "pin_forces", "counterweights"],
    "lesson20": ["harbour_crane", "rolling_centrodes", "pole_notation", "osculating_circle"],
    "lesson21": ["door_poses", "dyad_notation", "three_poses", "path_fitting"],
    "lesson22": ["delta_workspace", "robot_notation", "parasitic_motion", "leg_forces"],
    "lesson23": ["forty_poses", "travelling_roots", "step_notation", "complex_detour"],
}  # fmt: skip

LAST = max(int(name.removeprefix("lesson")) for name in FIGURES)
