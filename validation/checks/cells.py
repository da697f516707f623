"""Judges printed numbers, so that one slip gives one finding and not a cascade."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations, islice

from ...derivations.notation import writer
from ...thermo.errors import NoSolutionError
from ...units.errors import InputError
from ...units.registry import dimension_of_unit
from ..paper import Cell, Paper
from ..recompute.bounds import Estimate, estimate
from ..recompute.graph import Leaf, Node, with_replaced
from ..recompute.resolver import Resolver
from ..recompute.sweeps import MissingError
from ..records import Verdict
from .agreement import Agreement
from .labels import true_unit

_MOST_MIXTURES = 16


@dataclass(frozen=True)
class Outcome:
    """`inherits` are wrong printed numbers that this one was computed from. `bypasses` are those it was not."""

    verdict: Verdict
    reason: str = ""
    agreement: Agreement | None = None
    inherits: tuple[Cell, ...] = ()
    bypasses: tuple[Cell, ...] = ()


class CellJudge:
    def __init__(self, paper: Paper) -> None:
        self.resolver = Resolver(paper, self.unit_of)
        self.under_label: dict[tuple[str, str, str], list[Cell]] = defaultdict(list)
        for cell in paper.cells:
            if not cell.is_key:
                self.under_label[cell.where, cell.label, cell.unit].append(cell)
        self._units: dict[tuple[str, str, str], str | None] = {}
        self._estimates: dict[Cell, Estimate | Outcome] = {}
        self._outcomes: dict[Cell, Outcome] = {}
        self._under_way: list[Cell] = []

    def unit_of(self, cell: Cell) -> str | None:
        """The unit that the cell's number is in: the printed one, unless the numbers under that label refute it."""
        if cell.is_key:
            return cell.unit
        label = (cell.where, cell.label, cell.unit)
        if label not in self._units:
            # Cells under one label may follow from each other, and meanwhile take it at its word.
            fits = dimension_of_unit(cell.unit) == cell.variable.dimension
            self._units[label] = cell.unit if fits else None
            found = ((member, self._from_print(member)) for member in self.under_label[label])
            self._units[label] = true_unit(cell, {c: e for c, e in found if isinstance(e, Estimate)})
            if self._units[label] != cell.unit:
                for member in self.under_label[label]:
                    del self._estimates[member]
        return self._units[label]

    def _from_print(self, cell: Cell) -> Estimate | Outcome:
        """The cell recomputed from printed inputs, or the verdict on a cell that cannot be."""
        if cell not in self._estimates:
            try:
                node = self.resolver.plan(cell)
                self._estimates[cell] = estimate(node) if node else _not_computed(cell)
            except (MissingError, NoSolutionError) as error:
                self._estimates[cell] = Outcome("unverifiable", f"It cannot be recomputed: {error}.")
        return self._estimates[cell]

    def outcome(self, cell: Cell) -> Outcome:
        if cell not in self._outcomes:
            if cell in self._under_way:
                loop = (c.variable.name for c in [*self._under_way[self._under_way.index(cell) :], cell])
                raise InputError(f"{cell.place}: these follow from one another in a circle: {' → '.join(loop)}")
            self._under_way.append(cell)
            self._outcomes[cell] = self._judge(cell)
            self._under_way.pop()
        return self._outcomes[cell]

    def _judge(self, cell: Cell) -> Outcome:
        unit, recomputed = self.unit_of(cell), self._from_print(cell)
        if unit is None:
            return Outcome("unverifiable", f"Its unit, {cell.unit or 'none'}, has the wrong dimension.")
        outcome = recomputed if isinstance(recomputed, Outcome) else self._compare(Agreement(cell, recomputed, unit))
        if outcome.verdict in ("source", "unverifiable") and not _within_domain(cell, unit):
            domain = cell.variable.domain.description
            return Outcome("discrepant", f"{writer.label(cell.variable)} must be {domain}")
        return outcome

    def _compare(self, as_printed: Agreement) -> Outcome:
        cell, node = as_printed.cell, as_printed.estimate.node
        mended = ((slips, Agreement(cell, found, as_printed.unit)) for slips, found in self.mended(node))
        if as_printed.agrees:
            _, with_all_mended = next(mended, (None, None))
            matters = self.suspects(node) and not (with_all_mended and with_all_mended.agrees)
            return Outcome(
                as_printed.verdict, agreement=as_printed, inherits=self.slips_behind(node) if matters else ()
            )
        for slips, agreement in mended:
            if agreement.agrees:
                inherits = self.slips_behind(agreement.estimate.node)
                return Outcome(agreement.verdict, agreement=agreement, inherits=inherits, bypasses=slips)
        if as_printed.verdict == "discrepant":
            return Outcome("discrepant", agreement=as_printed)
        if math.isfinite(as_printed.computed):
            return Outcome("unverifiable", "Its inputs are printed too coarsely to bound it.", as_printed)
        return Outcome("unverifiable", "Its formula has no finite value at the printed inputs.")

    def suspects(self, node: Node) -> list[Leaf]:
        """The printed inputs that are wrong, in themselves or by inheritance."""
        outcomes = ((leaf, self.outcome(leaf.cell)) for leaf in node.leaves if leaf.cell)
        return [leaf for leaf, outcome in outcomes if outcome.verdict == "discrepant" or outcome.inherits]

    def slips_behind(self, node: Node) -> tuple[Cell, ...]:
        cells = (leaf.cell for leaf in self.suspects(node) if leaf.cell)
        return tuple(dict.fromkeys(slip for cell in cells for slip in self.outcome(cell).inherits or (cell,)))

    def mended(self, node: Node) -> Iterator[tuple[tuple[Cell, ...], Estimate]]:
        """The value with wrong inputs replaced by their recomputed values: all of them first, then some."""
        repairs = self._repairs(node)
        sizes = (len(repairs), *range(1, len(repairs))) if repairs else ()
        for chosen in islice((group for size in sizes for group in combinations(repairs, size)), _MOST_MIXTURES):
            try:
                found = estimate(with_replaced(node, {leaf: repairs[leaf] for leaf in chosen}))
            except NoSolutionError:
                continue
            yield tuple(leaf.cell for leaf in chosen if leaf.cell), found

    def _repairs(self, node: Node) -> dict[Leaf, Node]:
        repairs: dict[Leaf, Node] = {}
        for leaf in self.suspects(node):
            if leaf.cell and isinstance(found := self._from_print(leaf.cell), Estimate):
                repairs[leaf] = with_replaced(found.node, self._repairs(found.node))
        return repairs


def _not_computed(cell: Cell) -> Outcome:
    if cell.recipe.needs:
        return Outcome("unverifiable", f"It needs {cell.recipe.needs}.")
    if cell.recipe.source is None:
        raise InputError(
            f"{cell.place}: paper.toml does not say where {cell.variable.name} comes from. "
            'Give it a `from`, or source = "measured", or `needs`'
        )
    return Outcome("source", f"Source: {cell.recipe.source}.")


def _within_domain(cell: Cell, unit: str) -> bool:
    low, high = sorted(float(cell.to_si(end, unit)) for end in (cell.printed.low, cell.printed.high))
    return cell.variable.domain.meets(low, high)
