"""Brings a computed expression of a binary mixture into the form that a textbook would print."""

import sympy as sp

from .symbols import independent, x1, x2

_LARGEST_TO_FACTOR = 420


def tidied(expression: sp.Expr) -> sp.Expr:
    """The shortest of a few equal forms. Terms with the same logarithm, or the same denominator, are gathered."""
    if sp.count_ops(expression) > _LARGEST_TO_FACTOR:
        return expression
    logarithms = {found: sp.Dummy(real=True) for found in sorted(expression.atoms(sp.log), key=sp.default_sort_key)}
    groups: dict[frozenset[sp.Expr], sp.Expr] = {}
    for term in _terms(expression.xreplace(logarithms)):
        below = (factor.as_base_exp()[0] for factor in sp.Mul.make_args(sp.denom(term)))
        key = frozenset(part for part in below if part.is_Add) | frozenset(term.atoms(sp.Dummy))
        groups[key] = groups.get(key, sp.S.Zero) + term
    gathered = sp.Add(*(min(_factored(group), group, key=sp.count_ops) for group in groups.values()))
    restored = gathered.xreplace({dummy: found for found, dummy in logarithms.items()})
    return min(sp.factor_terms(restored), restored, expression, key=sp.count_ops)


def _terms(expression: sp.Expr) -> list[sp.Expr]:
    """Products multiplied out, but no power and no denominator."""
    if expression.is_Add:
        return [term for part in expression.args for term in _terms(part)]
    terms = [sp.S.One]
    for factor in sp.Mul.make_args(expression):
        terms = [term * part for term in terms for part in (_terms(factor) if factor.is_Add else [factor])]
    return terms


def _factored(expression: sp.Expr) -> sp.Expr:
    factors = [factor.as_base_exp() for factor in sp.Mul.make_args(sp.factor(independent(expression)))]
    plain = sp.Mul(*(_in_both_fractions(base) ** power for base, power in factors))
    # A leading minus sign reads better inside a bracket.
    brackets = [part for part in sp.Mul.make_args(plain) if part.is_Add]
    if brackets and plain.as_coeff_Mul()[0].is_negative:
        return -plain / brackets[0] * _in_both_fractions(sp.expand(independent(-brackets[0])))
    return plain


def _in_both_fractions(factor: sp.Expr) -> sp.Expr:
    """A polynomial in x₁ as one in x₁ and x₂, if that is no longer."""
    if not factor.has(x1) or not factor.is_polynomial(x1):
        return factor
    polynomial = sp.Poly(factor, x1)
    even = sp.Add(*(c * x1**k * (x1 + x2) ** (polynomial.degree() - k) for (k,), c in polynomial.terms()))
    forms = (sp.collect(sp.expand(even), [x1, x2], sp.factor), sp.collect(factor, x1, sp.factor), factor)
    return min(forms, key=sp.count_ops)
