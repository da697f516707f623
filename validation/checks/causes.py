"""Why discrepant numbers are what they are, where something else reproduces their digits."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

from ...derivations.notation import writer
from ...thermo.errors import NoSolutionError
from ...units.errors import InputError
from ..paper import Cell
from ..recompute.bounds import estimate
from ..recompute.graph import Node, Result, walk, with_replaced
from ..recompute.resolver import Resolver
from ..recompute.sweeps import MissingError
from ..records import Cause
from .agreement import Agreement

# Among many candidates one matches a lone number by chance, so another quantity must match this many.
_FEWEST_FOR_A_QUANTITY = 3


def find_causes(discrepant: Mapping[Cell, Agreement], resolver: Resolver) -> dict[Cell, Cause]:
    causes: dict[Cell, Cause] = {}
    series: dict[tuple[str, str], list[Agreement]] = defaultdict(list)
    for cell, agreement in discrepant.items():
        series[cell.where, cell.series].append(agreement)
    for members in series.values():
        causes |= _another_quantity(members, resolver)
    for cell, agreement in discrepant.items():
        if cell not in causes and (cause := next(_confused_statistics(agreement), None)):
            causes[cell] = cause
    return causes


def _reproduces(node: Node, wrong: Agreement) -> bool:
    if any(leaf.cell is wrong.cell for leaf in node.leaves):
        return False
    return Agreement(wrong.cell, estimate(node), wrong.unit).verdict in ("exact", "rounding")


def _another_quantity(members: list[Agreement], resolver: Resolver) -> dict[Cell, Cause]:
    paper, printed = resolver.paper, members[0].cell.variable
    for name, recipe in paper.recipes.items() if len(members) >= _FEWEST_FOR_A_QUANTITY else ():
        other = paper.symbols[name]
        if other == printed or other.dimension != printed.dimension or not recipe.computes:
            continue
        try:
            matched = [
                wrong.cell for wrong in members if _reproduces(resolver.quantity(other, wrong.cell.point), wrong)
            ]
        except (MissingError, NoSolutionError, InputError):
            continue
        if len({cell.printed.value for cell in matched}) >= max(_FEWEST_FOR_A_QUANTITY, len(members) / 2):
            text = f"The numbers are not {writer.label(printed)} but {writer.label(other)}, {other.meaning}."
            return dict.fromkeys(matched, Cause("quantity", text))
    return {}


def _confused_statistics(wrong: Agreement) -> Iterator[Cause]:
    node = wrong.estimate.node
    for part in walk(node, into_runs=False):
        if isinstance(part, Result):
            for key, text in part.run.calculation.method.confusions.get(part.key, {}).items():
                if _reproduces(with_replaced(node, {part: Result(part.run, key)}), wrong):
                    yield Cause("statistics", text)
