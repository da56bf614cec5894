"""How mechanisms look, drawn with the marks and panels of `kinlib.figures`.

linkage, profiles       a planar mechanism; its cams and gears
scene, machine, rig     a view of space; a parallel mechanism in it; its live figure
graphs, structures      a chain's graph; a four-loop structure's modes
maps, matrices, roots   contour maps, a matrix as coloured cells, roots in the complex plane
explorer, pictures      `explore`; and `gallery`, `animate` and `plot`
"""
