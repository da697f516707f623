"""Whether two expressions are equal: proved, refuted with a counterexample, or undecided."""

import math
import random
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice
from typing import Literal

import mpmath
import sympy as sp
from mpmath import iv

from ..units.intervals import evaluate, interval, is_bounded
from ..units.registry import si_unit
from ..units.time_limit import TooSlowError, time_limit
from ..units.variable import FRACTION, TEMPERATURE, Variable, variables_of
from .symbols import CONSTANTS, independent

DIGITS = 50
# For the algebra, and as much again for counterexamples.
PROOF_SECONDS = 5
_QUICK_SAMPLES = 2
_PHYSICAL_SAMPLES = 20
_ALL_SAMPLES = 200
_LARGEST_TO_SIMPLIFY = 120
# Counterexamples are sought first where a chemist would recognise the numbers.
TYPICAL_SIZE = {"K": 1e3, "Pa": 1e5, "J/mol": 3e3, "J/(mol K)": 10.0, "m^3/mol": 1e-4, "Pa/K": 1e3}


@dataclass(frozen=True)
class Counterexample:
    """A point, in SI, at which the two sides differ for certain."""

    point: dict[Variable, Fraction]
    left: mpmath.mpf
    right: mpmath.mpf


@dataclass(frozen=True)
class Proof:
    outcome: Literal["proved", "refuted", "undecided"]
    counterexample: Counterexample | None = None


def prove(left: sp.Expr, right: sp.Expr) -> Proof:
    """Compare two expressions over the interior of their symbols' domains.

    Only symbolic reduction to zero proves. Sample points can only refute. What takes too long is undecided.
    """
    try:
        with time_limit(2 * PROOF_SECONDS, "the proof"):
            return _prove(independent(sp.sympify(left, strict=True)), independent(sp.sympify(right, strict=True)))
    except TooSlowError:
        return Proof("undecided")


def _prove(left: sp.Expr, right: sp.Expr) -> Proof:
    if left - right == 0:
        return Proof("proved")
    trials = (_compare_at(point, left, right) for point in sample_points(variables_of(sp.Tuple(left, right))))
    if found := next(filter(None, islice(trials, _QUICK_SAMPLES)), None):
        return Proof("refuted", found)
    with suppress(TooSlowError), time_limit(PROOF_SECONDS, "the proof"):
        if _reduces_to_zero(left - right):
            return Proof("proved")
    found = next(filter(None, trials), None)
    return Proof("refuted", found) if found else Proof("undecided")


def sample_points(variables: tuple[Variable, ...]) -> Iterator[dict[Variable, Fraction]]:
    generator = random.Random(0)
    for trial in range(_ALL_SAMPLES):
        decades = 0.3 if trial < _PHYSICAL_SAMPLES else 4
        signs = (1,) if trial < _QUICK_SAMPLES else (1, -1)
        yield {variable: _sample(variable, generator, decades, signs) for variable in variables}


def _sample(variable: Variable, generator: random.Random, decades: float, signs: tuple[int, ...]) -> Fraction:
    domain = variable.domain
    if variable in CONSTANTS:
        return Fraction(CONSTANTS[variable].p, CONSTANTS[variable].q)
    if math.isfinite(domain.high):
        value = domain.low + (domain.high - domain.low) * generator.uniform(0.02, 0.98)
    elif domain == TEMPERATURE:
        value = 330 * 10 ** generator.uniform(-decades / 4, decades / 4)
    else:
        value = TYPICAL_SIZE.get(si_unit(variable.dimension), 1.0) * 10 ** generator.uniform(-decades, decades)
        value *= 1 if domain.low >= 0 else generator.choice(signs)
    return Fraction(f"{value:.3g}")


@contextmanager
def _high_precision() -> Iterator[None]:
    before, iv.dps = iv.prec, DIGITS
    try:
        with mpmath.workdps(DIGITS):
            yield
    finally:
        iv.prec = before


def _compare_at(point: dict[Variable, Fraction], left: sp.Expr, right: sp.Expr) -> Counterexample | None:
    # Disjoint intervals, not a threshold on the difference: cancellation cannot fake a counterexample.
    with _high_precision():
        first, second = evaluate([left, right], {variable: interval(value) for variable, value in point.items()})
        if is_bounded(first) and is_bounded(second) and 0 not in first - second:
            return Counterexample(point, mpmath.mpf(first.mid), mpmath.mpf(second.mid))
    return None


def _reduces_to_zero(residual: sp.Expr) -> bool:
    # SymPy keeps ln exp u if u has a denominator that may vanish. Wherever u has a value, it is real.
    residual = residual.replace(sp.log, lambda inside: inside.exp if isinstance(inside, sp.exp) else sp.log(inside))
    if _numerator(residual) == 0:
        return True
    signed = residual.xreplace({variable: _interior(variable) for variable in variables_of(residual)})
    split = _numerator(_split_functions(signed))
    if split == 0 or _merge_exponentials(split) == 0:
        return True
    return sp.count_ops(split) <= _LARGEST_TO_SIMPLIFY and sp.simplify(split) == 0


def _numerator(expression: sp.Expr) -> sp.Expr:
    return sp.expand(sp.together(expression).as_numer_denom()[0], log=False)


def _interior(variable: Variable) -> sp.Expr:
    """The variable in a form whose sign SymPy can see. With x = 1/(1 + u), it also sees that 1 − x is positive."""
    positive = sp.Dummy(variable.name, positive=True)
    if variable.domain == FRACTION:
        return 1 / (1 + positive)
    return positive if variable.domain.low >= 0 else variable


def _split_functions(node: sp.Expr) -> sp.Expr:
    """Break logarithms and powers into irreducible pieces, using only signs that are certain."""
    if node.is_Atom:
        return node
    parts = [_split_functions(part) for part in node.args]
    if isinstance(node, sp.log):
        return sp.expand_log(sp.log(sp.factor(parts[0])), factor=True).replace(_is_log_of_rational, _prime_logs)
    if isinstance(node, sp.exp):
        return sp.Mul(*(sp.exp(sp.factor(term)) for term in sp.Add.make_args(sp.expand(parts[0]))))
    if node.is_Pow and not node.exp.is_Integer:
        return sp.expand_power_base(sp.factor(parts[0]) ** sp.expand(parts[1]))
    return node.func(*parts)


def _is_log_of_rational(node: sp.Basic) -> bool:
    return isinstance(node, sp.log) and bool(node.args[0].is_Rational and node.args[0] > 0)


def _prime_logs(node: sp.log) -> sp.Expr:
    return sp.Add(*(power * sp.log(factor) for factor, power in sp.factorrat(node.args[0], limit=1000).items()))


def _merge_exponentials(expression: sp.Expr) -> sp.Expr:
    """Give each term one exponential, with its argument in canonical form, so that equal ones cancel."""
    terms = []
    for term in sp.Add.make_args(expression):
        exponent, rest = sp.S.Zero, sp.S.One
        for factor in sp.Mul.make_args(term):
            base, power = factor.as_base_exp()
            if base == sp.E or (base.is_positive and not power.is_Rational):
                exponent += power * _split_functions(sp.log(base))
            else:
                rest *= factor
        terms.append(rest * sp.exp(sp.cancel(exponent)))
    return sp.Add(*terms)
