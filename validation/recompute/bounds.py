"""The value of a graph, and how far the rounding of its inputs lets it move."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import sympy as sp

from ...units.intervals import interval
from ...units.kernel import Kernel
from ...units.variable import Domain, Variable
from .graph import Computed, Leaf, Node

# The share of an input's rounding range over which its sensitivity is measured.
_PROBE = 1e-3


@dataclass(frozen=True, eq=False)
class Estimate:
    """In SI. The bounds are sound for a closed form. Through a root or a fit they are an estimate."""

    node: Node
    value: float

    @cached_property
    def bounds(self) -> tuple[float, float]:
        return _enclosure(self.node) if self.node.closed_form else _by_sensitivities(self.node, self.value)


def estimate(node: Node) -> Estimate:
    return Estimate(node, node.value({}))


def _enclosure(node: Node) -> tuple[float, float]:
    # One expression in the leaves, so that an input used twice is not counted as two.
    slots = {leaf: index for index, leaf in enumerate(node.leaves)}

    def shape(part: Node) -> Any:
        if isinstance(part, Computed):
            return part.formula.kernel, tuple(map(shape, part.inputs))
        assert isinstance(part, Leaf)
        return slots[part]

    flat = _flattened(shape(node), tuple(leaf.variable.domain for leaf in slots))
    enclosure = flat.enclose(*(interval(leaf.low, leaf.high) for leaf in slots))
    return float(enclosure.a), float(enclosure.b)


@lru_cache(maxsize=1024)
def _flattened(shape: Any, domains: tuple[Domain, ...]) -> Kernel:
    slots = tuple(Variable(f"v{index}", "", "", "", domain) for index, domain in enumerate(domains))

    def expression(part: Any) -> sp.Expr:
        if isinstance(part, int):
            return slots[part]
        kernel, inputs = part
        return kernel.expression.xreplace(dict(zip(kernel.arguments, map(expression, inputs), strict=True)))

    return Kernel(expression(shape), slots)


def _by_sensitivities(node: Node, value: float) -> tuple[float, float]:
    """The first-order range, widened to the values at the two corners that the sensitivities point to."""
    low = high = value
    lowest: dict[Leaf, float] = {}
    highest: dict[Leaf, float] = {}
    for leaf in node.leaves:
        if leaf.low == leaf.high:
            continue
        centre, ends = float(leaf.centre), (float(leaf.low), float(leaf.high))
        step = _PROBE * (max(ends, key=lambda end, centre=centre: abs(end - centre)) - centre)
        slope = (node.value({leaf: centre + step}) - value) / step
        if not math.isfinite(slope):
            return -math.inf, math.inf
        lowest[leaf], highest[leaf] = ends if slope > 0 else ends[::-1]
        low += slope * (lowest[leaf] - centre)
        high += slope * (highest[leaf] - centre)
    corners = [node.value(lowest), node.value(highest)]
    if not all(map(math.isfinite, corners)):
        return -math.inf, math.inf
    return min(low, *corners), max(high, *corners)
