"""The dimension of an expression, found symbolically."""

from collections.abc import Callable, Collection

import sympy as sp

from .errors import DimensionError
from .registry import DIMENSIONLESS, Dimension, describe_dimension
from .variable import Variable, sum_over


def dimension_of(
    expression: sp.Expr,
    numbers: Collection[Variable] = (),
    logs_of_units: bool = False,
    show: Callable[[sp.Expr], str] = str,
) -> Dimension:
    """The dimension, or a DimensionError that shows the terms that clash.

    `numbers` count as pure numbers. `logs_of_units` admits ln P for ln(P/unit), as papers print it.
    """

    def common(terms: tuple[sp.Expr, ...]) -> Dimension:
        found = [(term, visit(term)) for term in terms if term != 0]
        for term, dimension in found[1:]:
            if dimension != found[0][1]:
                first = f"{show(found[0][0])} is {describe_dimension(found[0][1])}"
                raise DimensionError(f"{first}, but {show(term)} is {describe_dimension(dimension)}")
        return found[0][1] if found else DIMENSIONLESS

    def pure(part: sp.Expr, role: str) -> Dimension:
        if dimension := visit(part):
            raise DimensionError(f"{role} must be a pure number, but {show(part)} is {describe_dimension(dimension)}")
        return DIMENSIONLESS

    def visit(node: sp.Expr) -> Dimension:
        if isinstance(node, Variable):
            return DIMENSIONLESS if node in numbers else node.dimension
        if node.is_Atom:
            return DIMENSIONLESS
        if isinstance(node, sp.Add | sp.Abs) or node.func == sum_over:
            return common(node.args)
        if isinstance(node, sp.Integral):
            return visit(node.function) * common(tuple(node.limits[0]))
        if isinstance(node, sp.Mul):
            product = DIMENSIONLESS
            for factor in node.args:
                product = product * visit(factor)
            return product
        if isinstance(node, sp.Pow):
            if node.exp.is_Rational:
                base = visit(node.base)
                return base ** float(node.exp) if base else base
            pure(node.exp, "an exponent")
            return pure(node.base, "the base of a variable power")
        if isinstance(node, sp.log) and logs_of_units:
            visit(node.args[0])
            return DIMENSIONLESS
        if isinstance(node, sp.log | sp.exp):
            return pure(node.args[0], f"the argument of {'ln' if isinstance(node, sp.log) else 'exp'}")
        raise DimensionError(f"the dimension of {node} is not defined")

    return visit(expression)


def require_dimension(expression: sp.Expr, of: Variable, numbers: Collection[Variable] = ()) -> None:
    """Raise unless the expression can be a value of the variable."""
    found, wanted = dimension_of(expression, numbers), dimension_of(of, numbers)
    if expression != 0 and found != wanted:
        raise DimensionError(f"{of} is {describe_dimension(wanted)}, but {expression} is {describe_dimension(found)}")
