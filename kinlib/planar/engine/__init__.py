"""From a drawing to its equations, and from those to poses. The formulas are in `kinlib.methods`.

loops, sums         the graph and its loops; sums of rotating vectors, with their derivatives
groups, mobility    which unknowns can be solved first, and how many inputs are needed
dyads, system       position in closed form; one mechanism's equations, ready to solve
jets, arms, places  where every point is, once the variables are known
closed              a chain of dyads, for all poses at once
assembled, shortcut  that chain assembled afresh at each row; and along a path that is clear
unlocking           a length made into a slider, to be driven as an input
sketch              a rough sketch, assembled with its true lengths
conditions, meaning  change points and redundant links; rounded ones made exact
surface, tracing    all the poses as one surface; and with one input, as a curve
"""
