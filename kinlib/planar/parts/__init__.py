"""What the user typed, checked: a mechanism as plain data. Nothing here solves an equation.

drawing     the data, and the geometry that can be read straight off it
reading     from the constructor's arguments to a drawing, with a refusal for each fault
toml        TOML as people type it
curves      profiles, as smooth curves
contacts    where two profiles touch
"""
