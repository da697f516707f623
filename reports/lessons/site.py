"""Lessons as HTML pages, linked to one another and to a map of which rests on which."""

import io
from collections.abc import Iterable
from graphlib import TopologicalSorter

from ...derivations import catalogue
from ...derivations.steps import Derivation
from ..html import templates
from ..plots import canvas
from .blocks import Block
from .content import lesson
from .markdown import equation_latex

_ROW_HEIGHT, _COLUMN_WIDTH = 0.42, 2.5


def as_html(blocks: list[Block], in_site: bool = False) -> str:
    """A page alone has no neighbours to link to."""
    page = templates().get_template("lesson.html")
    return page.render(blocks=blocks, in_site=in_site, kind=lambda part: type(part).__name__, equation=equation_latex)


def site_pages(names: Iterable[str], exercise: bool = False) -> dict[str, str]:
    """By file name: these lessons, all that they rest on, and an index."""
    found: dict[str, Derivation] = {}
    pending = list(names)
    for name in pending:
        if name not in found:
            found[name] = catalogue.derive(name)
            pending += found[name].rests_on
    order = TopologicalSorter({name: derivation.rests_on for name, derivation in found.items()}).static_order()
    ordered = [found[name] for name in order]
    pages = {f"{d.name}.html": as_html(lesson(d, exercise), in_site=True) for d in ordered}
    index = templates().get_template("lessons.html").render(derivations=ordered, map=_map(ordered))
    return pages | {"index.html": index}


def _map(ordered: list[Derivation]) -> str:
    """Each derivation stands to the right of all that it rests on. Those with no ties are left to the list."""
    tied = {name for d in ordered if d.rests_on for name in (d.name, *d.rests_on)}
    places: dict[str, tuple[int, float]] = {}
    for d in (d for d in ordered if d.name in tied):
        column = max((places[name][0] + 1 for name in d.rests_on), default=0)
        # Odd columns are lower by half a row, so that a long arrow passes between their names.
        places[d.name] = column, sum(other == column for other, _ in places.values()) + column % 2 / 2
    if not places:
        return ""
    columns, rows = (max(place[axis] for place in places.values()) + 1 for axis in (0, 1))
    svg = io.StringIO()
    with canvas(svg, _COLUMN_WIDTH * columns, _ROW_HEIGHT * rows) as figure:
        axes = figure.add_axes((0, 0, 1, 1), xlim=(-0.5, columns - 0.5), ylim=(rows - 0.5, -0.5))
        axes.set_axis_off()
        box = {"boxstyle": "round", "fc": "#eaf3fc", "ec": "#0b5cad"}
        labels = {name: axes.text(*place, name, ha="center", va="center", bbox=box) for name, place in places.items()}
        for name, source in ((d.name, source) for d in ordered for source in d.rests_on):
            ends = {"xy": (0, 0.5), "xycoords": labels[name], "xytext": (1, 0.5), "textcoords": labels[source]}
            arrow = {"arrowstyle": "->", "color": "#59636e", "shrinkA": 4, "shrinkB": 4}
            axes.annotate("", **ends, arrowprops=arrow, zorder=1)
    return svg.getvalue()
