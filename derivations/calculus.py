"""Differentials, derivatives and integrals as symbols, so that relations between them compile like any other."""

from collections.abc import Iterable
from functools import cache

import sympy as sp

from ..units.registry import si_unit
from ..units.variable import Variable, variables_of


class Increment(Variable):
    """dP, or (∂P) at constant `held`."""

    of: Variable
    held: frozenset[Variable]


class Rate(Variable):
    """The derivative of `of` by `by`, at constant `held`."""

    of: Variable
    by: Variable
    held: frozenset[Variable]


class Area(Variable):
    """A definite integral that has to be found from data."""

    integral: sp.Integral


@cache
def differential(of: Variable, held: frozenset[Variable] = frozenset()) -> Increment:
    names = sorted(variable.name for variable in held)
    latex = rf"(\partial {of.latex})_{{{_listed(held)}}}" if held else rf"\mathrm{{d}}{of.latex}"
    made = Increment(
        "_at_".join([f"d{of.name}", *names]), latex, si_unit(of.dimension), f"a small change of {of.meaning}"
    )
    made.of, made.held = of, held
    return made


def rate(name: str, of: Variable, by: Variable, unit: str, meaning: str, *held: Variable) -> Rate:
    if held:
        latex = rf"\left(\frac{{\partial {of.latex}}}{{\partial {by.latex}}}\right)_{{{_listed(held)}}}"
    else:
        latex = rf"\frac{{\mathrm{{d}}{of.latex}}}{{\mathrm{{d}}{by.latex}}}"
    made = Rate(name, latex, unit, meaning)
    made.of, made.by, made.held = of, by, frozenset(held)
    return made


def area(name: str, integral: sp.Integral, unit: str, meaning: str) -> Area:
    made = Area(name, sp.latex(integral), unit, meaning)
    made.integral = integral
    return made


def _listed(variables: Iterable[Variable]) -> str:
    return ",".join(sorted(variable.latex for variable in variables))


def differentials_in(expression: sp.Basic) -> list[Increment]:
    return [variable for variable in variables_of(expression) if isinstance(variable, Increment)]


def with_rates(expression: sp.Expr, rates: Iterable[Rate]) -> sp.Expr:
    """Write each differential as a known derivative times the differential that it is taken by.

    Papers often leave out what is held constant, and so do we where it is plain, so only two stated ones can clash.
    """
    rates, replacements = sorted(rates, key=str), {}
    present = differentials_in(expression)
    for change in present:
        for known in rates:
            by = differential(known.by, change.held)
            if (
                known.of == change.of
                and (change.held == known.held or not (change.held and known.held))
                and by in present
            ):
                replacements.setdefault(change, known * by)
    for _ in replacements:
        expression = expression.xreplace(replacements)
    return expression


def with_areas(expression: sp.Expr, areas: Iterable[Area], constant: Iterable[Variable]) -> sp.Expr:
    """Write each integral as a multiple of a known one, where it differs only by factors that are `constant`."""
    areas, constant = list(areas), set(constant)

    def named(integral: sp.Integral) -> sp.Expr:
        variable, low, high = integral.limits[0]
        for known in areas:
            sign = {(variable, low, high): 1, (variable, high, low): -1}.get(tuple(known.integral.limits[0]))
            factor = sp.cancel(integral.function / known.integral.function)
            if sign and factor.free_symbols <= constant:
                return sign * factor * known
        return integral

    return expression.replace(lambda node: isinstance(node, sp.Integral), named)
