"""The worked solutions, and every small change to one that a slip of the pen could make."""

import ast
import copy
import functools
import inspect
import sys

from kinlib.exercises import EXERCISES
from tests.helpers import cells, solutions_of

OPERATORS = {ast.Add: [ast.Sub], ast.Sub: [ast.Add], ast.Mult: [ast.Div], ast.Div: [ast.Mult]}
OPERATORS |= {ast.Pow: [ast.Mult], ast.MatMult: [ast.Mult], ast.FloorDiv: [ast.Mult]}
OPERATORS |= {
    ast.BitAnd: [ast.BitOr],
    ast.BitOr: [ast.BitAnd],
    ast.And: [ast.Or],
    ast.Or: [ast.And],
}
OPERATORS |= {ast.Lt: [ast.Gt, ast.LtE], ast.LtE: [ast.GtE, ast.Lt], ast.Gt: [ast.Lt, ast.GtE]}
OPERATORS |= {ast.Eq: [ast.NotEq, ast.LtE, ast.GtE], ast.NotEq: [ast.Eq]}
OPERATORS |= {ast.In: [ast.NotIn], ast.NotIn: [ast.In]}
PAIRS = "sin cos, arcsin arccos, min max, argmin argmax, any all, real imag, hstack vstack"
CONFUSED = {a: b for pair in PAIRS.split(",") for a, b in (pair.split(), pair.split()[::-1])}
FORGOTTEN = "abs conj transpose real imag sqrt inv radians sort sorted sign round"
MOST_STEPS = 100  # of a while loop. Others are finite, and Python stops an endless recursion.


@functools.cache
def worked(number):
    """The source of a worked solution's definitions, and the names that it may use."""
    if number[0].isalpha():  # a problem set hands out the checker's own function
        solution = EXERCISES[number].solution
        return inspect.getsource(solution), vars(sys.modules[solution.__module__])
    first, *code = (cell.source for cell in cells(solutions_of(number), "code"))
    exec(first, namespace := {})
    return next(text for text in code if f'check("{number}"' in text).split("check(")[0], namespace


def define(number, tree):
    """The exercise's function, as this syntax tree has it. An endless loop raises an error."""
    tree = copy.deepcopy(tree)
    for loop in [node for node in ast.walk(tree) if isinstance(node, ast.While)]:
        loop.body.insert(0, ast.parse("next(steps_left)").body[0])
    namespace = dict(worked(number)[1])
    exec(compile(ast.fix_missing_locations(tree), "mutant", "exec"), namespace)

    def function(*case):
        namespace["steps_left"] = iter(range(MOST_STEPS))
        return namespace[EXERCISES[number].name](*case)

    return function


def changed(node, **fields):
    return type(node)(**{**dict(ast.iter_fields(node)), **fields})


def slips(node, arguments):
    """What might be written in place of this node."""
    match node:
        case ast.BinOp(left, op, right):
            yield from (changed(node, op=other()) for other in OPERATORS.get(type(op), []))
            yield from (left, right)
            if isinstance(op, ast.Sub | ast.Div | ast.MatMult):
                yield changed(node, left=right, right=left)
        case ast.AugAssign(op=op):
            yield from (changed(node, op=other()) for other in OPERATORS[type(op)])
        case ast.BoolOp(op, values):
            yield from (changed(node, op=OPERATORS[type(op)][0]()), *values)
        case ast.UnaryOp(operand=operand):
            yield operand
        case ast.Compare(left, ops, rights):
            for k, op in enumerate(ops):
                for other in OPERATORS[type(op)]:
                    yield changed(node, ops=[*ops[:k], other(), *ops[k + 1 :]])
            if ops[1:]:
                yield ast.Compare(left, ops[:1], rights[:1])
                yield ast.Compare(rights[0], ops[1:], rights[1:])
        case ast.Constant(bool(value)):
            yield ast.Constant(not value)
        case ast.Constant(int(value)):
            yield from (ast.Constant(value + 1), ast.Constant(value - 1))
        case ast.Constant(float(value)):
            yield ast.Constant(float(f"{1000 * value:g}"))
        case ast.Constant(complex()):
            yield from (ast.Constant(1), ast.UnaryOp(ast.USub(), node))
        case ast.Name(name, ast.Load()) if name in CONFUSED:
            yield changed(node, id=CONFUSED[name])
        case ast.Name(name, ast.Load()) if name in arguments and arguments[1:]:
            yield changed(node, id=arguments[arguments.index(name) - 1])  # a3 for a4
        case ast.Attribute(value, name):
            if name in CONFUSED:
                yield changed(node, attr=CONFUSED[name])
            if name in ("T", "real", "imag"):
                yield value
        case ast.Call(func, args):
            if getattr(func, "attr", getattr(func, "id", "")) in FORGOTTEN.split():
                yield args[0] if args else func.value
            if len(args) == 2:
                yield changed(node, args=args[::-1])
        case ast.Tuple([a, b], ast.Load()):
            yield changed(node, elts=[b, a])


def places(parent, arguments=()):
    """Each node below this one: the list or the fields that hold it, its key, and the arguments."""
    if isinstance(parent, ast.FunctionDef) and parent.args.args[1:]:
        arguments = [argument.arg for argument in parent.args.args]
    for field, value in ast.iter_fields(parent):
        holder, keys = (
            (value, range(len(value))) if type(value) is list else (vars(parent), [field])
        )
        for key in keys:
            if isinstance(holder[key], ast.AST) and field not in ("annotation", "returns"):
                yield holder, key, arguments
                yield from places(holder[key], arguments)


def mutants(number):
    """Each changed line, with the function that has it."""
    tree = ast.parse(worked(number)[0])
    lines, seen = ast.unparse(tree).splitlines(), {ast.unparse(tree)}
    for holder, key, arguments in list(places(tree)):
        node = holder[key]
        for holder[key] in slips(node, arguments):
            if (source := ast.unparse(tree)) not in seen:
                seen.add(source)
                line = next(b for a, b in zip(lines, source.splitlines(), strict=True) if a != b)
                yield line.strip(), define(number, ast.parse(source))
        holder[key] = node
