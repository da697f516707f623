"""The smallest change that makes a wrong equation provable."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import chain, combinations, islice, pairwise, permutations

import sympy as sp

from ..units.intervals import Interval, evaluate, interval, is_bounded
from ..units.variable import Variable, variables_of
from .calculus import Increment
from .equations import Sides, Trial, dimension_clash
from .notation import writer
from .proof import sample_points
from .symbols import CONSTANTS, SYMBOLS, R, T

_MOST_EDITS = 6000
_LARGEST_EQUATION = 400


@dataclass(frozen=True)
class Repair:
    kind: str
    text: str
    sides: Sides


@dataclass(frozen=True)
class _Site:
    """A part of the equation, and the way to put something else in its place."""

    part: sp.Expr
    parent: sp.Basic
    put: Callable[[sp.Expr], Sides]

    @property
    def is_term(self) -> bool:
        """A whole side, a term of a sum, or the whole of an argument."""
        return isinstance(self.parent, sp.Tuple | sp.Add | sp.Function)

    @property
    def name(self) -> str:
        if isinstance(self.parent, sp.Tuple):
            return "the left side" if self.parent.args[0] == self.part else "the right side"
        return _shown(self.part)


# Writing out every candidate would cost more than testing it, so its story is told only on demand.
_Edit = tuple[str, Callable[[], str], Sides]


def smallest_repair(trial: Trial) -> Repair | None:
    if trial.is_opaque or sp.count_ops(sp.Tuple(*trial.sides)) > _LARGEST_EQUATION:
        return None
    sites = list(_sites(sp.Tuple(*trial.sides), lambda whole: tuple(whole.args)))
    holds = _QuickTest(trial)
    edits = chain(
        _signs(sites),
        _subscripts(sites, trial),
        _cancelled(sites, trial),
        _stray(sites),
        _missing(sites, trial),
        _numbers(sites, holds),
    )
    for kind, story, sides in islice(edits, _MOST_EDITS):
        if holds(sides) and not dimension_clash(sides) and trial.follows(sides):
            return Repair(kind, story(), sides)
    return None


def _shown(expression: sp.Expr) -> str:
    return writer.text(expression)


def _sites(parent: sp.Basic, put_parent: Callable[[sp.Basic], Sides]) -> Iterator[_Site]:
    """From the outside in, so that a whole side is blamed before each of its terms."""
    level = [(parent, put_parent)]
    for node, put_node in level:
        for index, part in reversed(list(enumerate(node.args))):

            def put(new: sp.Expr, node: sp.Basic = node, index: int = index, put_node: Callable = put_node) -> Sides:
                return put_node(node.func(*node.args[:index], new, *node.args[index + 1 :]))

            yield _Site(part, node, put)
            level.append((part, put))
        # SymPy drops the brackets of a sum within a sum, so any two terms may have been one.
        for pair in combinations(node.args, 2) if isinstance(node, sp.Add) and len(node.args) > 2 else ():
            both = sp.Add(*pair)
            yield _Site(both, node, lambda new, rest=node - both, put=put_node: put(rest + new))


class _QuickTest:
    """Whether an equation holds at two sample points. Only those that do are worth a proof."""

    def __init__(self, trial: Trial) -> None:
        mentioned = sp.Tuple(*trial.sides, *(part for r in trial.relations for part in (r.symbol, r.expression)))
        symbols = {*variables_of(mentioned), R, T}
        symbols |= {other for symbol in symbols if (other := partner(symbol))}
        meanings = {symbol: trial.settled(symbol) for symbol in symbols}
        self._points: list[dict[sp.Expr, Interval]] = []
        for point in islice(sample_points(variables_of(sp.Tuple(*meanings.values()))), 2):
            values = evaluate(list(meanings.values()), {symbol: interval(value) for symbol, value in point.items()})
            known = dict(zip(meanings, values, strict=True))
            parts = [part for side in trial.sides for part in sp.preorder_traversal(side) if isinstance(part, sp.Expr)]
            self._points.append(known | dict(zip(parts, evaluate(parts, known), strict=True)))

    def values(self, expressions: Sides) -> list[Interval]:
        return evaluate(expressions, self._points[0])

    def __call__(self, sides: Sides) -> bool:
        differences = (a - b for point in self._points for a, b in pairwise(evaluate(sides, point)))
        return all(is_bounded(difference) and 0 in difference for difference in differences)


def _signs(sites: list[_Site]) -> Iterator[_Edit]:
    for site in sites:
        if site.is_term:
            yield "sign", lambda s=site: f"The sign of {s.name} is wrong.", site.put(-site.part)


def partner(symbol: Variable) -> Variable | None:
    """The same quantity of the other component."""
    other = SYMBOLS.get(re.sub("[12]", lambda digit: "21"[int(digit[0]) - 1], symbol.name))
    return other if other and other != symbol and other.dimension == symbol.dimension else None


def _subscripts(sites: list[_Site], trial: Trial) -> Iterator[_Edit]:
    sides = trial.sides
    for site in sites:
        if isinstance(site.part, Variable) and (other := partner(site.part)):

            def story(site: _Site = site, other: Variable = other) -> str:
                where = f" in {_shown(site.parent)}" * (not isinstance(site.parent, sp.Tuple))
                return f"A subscript is wrong: {_shown(site.part)}{where} should be {_shown(other)}."

            yield "subscripts", story, site.put(other)
    for site in (_Site(sp.Tuple(*sides), sp.Tuple(), lambda whole: tuple(whole.args)), *sites):
        pairs = {symbol: other for symbol in variables_of(site.part) if (other := partner(symbol))}
        where = f" in {site.name}" if site.parent.args else ""
        for symbol, other in pairs.items():
            swapped = site.put(site.part.xreplace({symbol: other, other: symbol}))
            yield "subscripts", partial(_swapped, symbol, other, where), swapped
        if len(pairs) > 1:
            yield (
                "subscripts",
                lambda w=where: f"The subscripts 1 and 2 are swapped{w}.",
                site.put(site.part.xreplace(pairs)),
            )


def _cancelled(sites: list[_Site], trial: Trial) -> Iterator[_Edit]:
    """With one subscript wrong, y₁/y₂ is y₂/y₂, and is gone before it can be mended."""
    absent = [found.symbol for found in trial.relations if not any(side.has(found.symbol) for side in trial.sides)]
    ratios = [(symbol / other) ** power for symbol in absent if (other := partner(symbol)) for power in (1, -1)]
    for site in (site for site in sites if site.is_term):
        for ratio in ratios:
            story = partial("A subscript is wrong, so that {} cancels.".format, _shown(ratio))
            yield "subscripts", story, site.put(site.part * ratio)


def _swapped(symbol: Variable, other: Variable, where: str) -> str:
    return f"{_shown(symbol)} and {_shown(other)} are swapped{where}."


def _stray(sites: list[_Site]) -> Iterator[_Edit]:
    for site in sites:
        if isinstance(site.parent, sp.Mul) and site.part != -1:
            left = sp.sign(site.part) if site.part.is_Rational else sp.S.One
            yield (
                "factor",
                lambda s=site, k=left: f"The factor {_shown(s.part * k)} should not be there.",
                site.put(left),
            )
    for site in sites:
        if isinstance(site.parent, sp.Add):
            yield "term", lambda s=site: f"The term {s.name} should not be there.", site.put(sp.S.Zero)


def _missing(sites: list[_Site], trial: Trial) -> Iterator[_Edit]:
    stated = [found.stated.rhs for found in trial.relations]
    symbols = [s for s in variables_of(sp.Tuple(*stated, *trial.sides)) if not isinstance(s, Increment)]
    parts = list(dict.fromkeys(part for rhs in stated for part in sp.preorder_traversal(rhs)))
    factors = [*symbols, *([R * T] if R in symbols else []), *CONSTANTS]
    factors += [f for part in parts if isinstance(part, sp.Mul) for f in part.args if not f.is_number]
    factors = list(dict.fromkeys(power for factor in factors for power in (factor, 1 / factor)))
    terms = [term for part in parts if isinstance(part, sp.Add) for term in part.args]
    terms = list(dict.fromkeys(signed for term in terms for signed in (term, -term)))
    places = [site for site in sites if site.is_term]

    for site in places:
        for factor in factors:
            yield "factor", partial(_factor_story, site, factor), site.put(site.part * factor)
    # What is left of a sum of two is no longer a sum, so a term may be missing beside any part.
    for site in sites:
        for term in terms if not isinstance(site.parent, sp.Add) and not site.part.is_number else ():
            yield (
                "term",
                lambda s=site, t=term: f"The term {_shown(t)} is missing from {s.name}.",
                site.put(site.part + term),
            )
    for site in sites:
        mirror = site.part.xreplace({symbol: partner(symbol) or symbol for symbol in variables_of(site.part)})
        if mirror != site.part:
            yield (
                "term",
                lambda m=mirror: f"The term {_shown(m)}, of the other component, is missing.",
                site.put(site.part + mirror),
            )
    # What is left may also have merged into the product around it.
    sums = [part for part in parts if isinstance(part, sp.Add)]
    for site in (site for site in sites if isinstance(site.part, sp.Mul)):
        for kept, lost in (pair for total in sums for pair in permutations(total.args, 2)):
            if sp.count_ops(outer := site.part / kept) <= sp.count_ops(site.part):
                new = site.put(outer * (kept + lost))
                yield "term", lambda a=kept, b=lost: f"The term {_shown(b)} is missing beside {_shown(a)}.", new
    gap = sp.factor_terms(trial.settled(trial.sides[0] - trial.sides[-1]))
    if 0 < sp.count_ops(gap) < sp.count_ops(trial.sides[-1]):
        sides = (*trial.sides[:-1], trial.sides[-1] + gap)
        yield "term", lambda: f"The term {_shown(gap)} is missing from the right side.", sides


def _factor_story(site: _Site, factor: sp.Expr) -> str:
    if site.part.has(factor.as_base_exp()[0]) and sp.count_ops(site.part * factor) <= sp.count_ops(site.part):
        return f"A factor {_shown(1 / factor)} in {site.name} should not be there."
    return f"A factor {_shown(factor)} is missing from {site.name}."


def _numbers(sites: list[_Site], holds: _QuickTest) -> Iterator[_Edit]:
    """A wrong numerical factor, such as 2 or 1000, solved for where the equation is linear in it."""
    for site in (site for site in sites if site.is_term):
        gaps = [holds.values((edited[0] - edited[-1],))[0] for edited in (site.put(site.part), site.put(2 * site.part))]
        guesses = [sp.Integer(2), sp.S.Half]
        if all(map(is_bounded, gaps)) and 0 not in gaps[1] - gaps[0]:
            guesses.append(
                sp.Rational(f"{float((1 - gaps[0] / (gaps[1] - gaps[0])).mid):.9g}").limit_denominator(10**4)
            )
        for number in guesses:
            if number not in (0, 1):
                yield (
                    "factor",
                    lambda s=site, n=number: f"A factor {n} is missing from {s.name}.",
                    site.put(site.part * number),
                )
