"""Draws a thermodynamic cycle."""

import io
import math
from textwrap import fill

from ..derivations.cycles import Cycle
from ..derivations.notation import writer
from .plots import canvas


def cycle_diagram(cycle: Cycle) -> str:
    """The cycle as SVG: its states on a ring, and each leg an arrow with its change."""
    count = len(cycle.states)
    angles = (math.pi / 2 + math.pi / count - 2 * math.pi * index / count for index in range(count))
    places = {state: (1.55 * math.cos(a), math.sin(a)) for state, a in zip(cycle.states, angles, strict=True)}
    svg = io.StringIO()
    with canvas(svg, 7.5, 4.6) as figure:
        axes = figure.add_axes((0, 0, 1, 1), xlim=(-2.1, 2.1), ylim=(-1.3, 1.3))
        axes.set_axis_off()
        box = {"boxstyle": "round,pad=0.45", "facecolor": "#eaf3fc", "edgecolor": "#0072b2"}
        labels = {
            state: axes.text(*at, fill(state, 15), ha="center", va="center", bbox=box) for state, at in places.items()
        }
        for index, leg in enumerate(cycle.legs):
            (x0, y0), (x1, y1) = places[leg.start], places[leg.end]
            # Two states have two legs on one line, which must bend apart.
            bend = 0 if count > 2 else 0.3 if index == 0 or leg.start != cycle.legs[0].start else -0.3
            ends = {"patchA": labels[leg.start].get_bbox_patch(), "patchB": labels[leg.end].get_bbox_patch()}
            arrow = {"arrowstyle": "-|>", "color": "#444", "connectionstyle": f"arc3,rad={bend}", **ends}
            axes.annotate("", (x1, y1), (x0, y0), arrowprops=arrow, zorder=4)
            x, y = (x0 + x1 + bend * (y1 - y0)) / 2, (y0 + y1 - bend * (x1 - x0)) / 2
            inward = 1 - 0.27 / math.hypot(x, y)
            axes.text(x * inward, y * inward, writer.label(leg.change), ha="center", va="center")
    return svg.getvalue()
