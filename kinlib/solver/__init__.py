"""Solving equations along a path, whatever they are. The plane and space both use it.

newton      position by Newton's method, then VCVs and ACJs, for many poses at once
safety      one safe step, which cannot jump to another assembly mode
steps       such steps along a straight line, to a limit or across a change point
paths       a whole path of inputs, and the limits that it meets
singular    poses at a limit or a change point
curves      a curve of solutions, followed by its own length
mobility    how many freedoms the equations leave
rounding    the exact special case that rounded numbers stand for
quantity    the result: a value with its first and second derivatives
"""
