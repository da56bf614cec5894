"""What the user typed, checked: a mechanism as plain data. Nothing here solves an equation.

drawing     the data, and the geometry that can be read straight off it
reading     from the constructor's arguments to a drawing, with a refusal for each fault
rounding    how finely the numbers were typed
shapes      a sketch's links, cut to their lengths
toml        TOML as people type it
curves      profiles, as smooth curves
tables      a profile from rounded points: smoothed, and checked
programs    a cam's profile from its motion program
contacts    where two profiles touch
"""
