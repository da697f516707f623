"""Lessons as HTML pages, linked to one another and to a map of which rests on which."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from graphlib import TopologicalSorter

from ...derivations import catalogue
from ..html import templates
from ..svg import Canvas
from .blocks import Block
from .content import lesson
from .markdown import equation_latex

_ROW_HEIGHT, _COLUMN_WIDTH = 44, 250


def as_html(blocks: list[Block], in_site: bool = False) -> str:
    """A page alone has no neighbours to link to."""
    page = templates().get_template("lesson.html")
    return page.render(blocks=blocks, in_site=in_site, kind=lambda part: type(part).__name__, equation=equation_latex)


@dataclass(frozen=True)
class Page:
    name: str
    title: str
    question: str
    rests_on: list[str]
    html: str


@cache
def _page(name: str, exercise: bool) -> Page:
    found = catalogue.derive(name)
    return Page(name, found.title, found.question, found.rests_on, as_html(lesson(found, exercise), in_site=True))


def lesson_pages(names: Iterable[str] | None, exercise: bool = False) -> list[Page]:
    """These lessons or all, with all that they rest on."""
    found: dict[str, Page] = {}
    pending = list(catalogue.titles() if names is None else names)
    for name in pending:
        if name not in found:
            found[name] = _page(name, exercise)
            pending += found[name].rests_on
    return list(found.values())


def site_files(pages: Iterable[Page]) -> dict[str, str]:
    """The pages and their index, by file name."""
    found = {page.name: page for page in pages}
    order = TopologicalSorter({name: page.rests_on for name, page in found.items()}).static_order()
    ordered = [found[name] for name in order]
    index = templates().get_template("lessons.html").render(derivations=ordered, map=_map(ordered))
    return {f"{page.name}.html": page.html for page in ordered} | {"index.html": index}


def _map(ordered: list[Page]) -> str:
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
    canvas = Canvas(_COLUMN_WIDTH * columns, _ROW_HEIGHT * rows)
    centres = {name: (_COLUMN_WIDTH * (x + 0.5), _ROW_HEIGHT * (y + 0.5)) for name, (x, y) in places.items()}
    reach = {name: canvas.box(centre, [name])[0] + 4 for name, centre in centres.items()}
    for name, source in ((d.name, source) for d in ordered for source in d.rests_on):
        (start, start_y), (end, end_y) = centres[source], centres[name]
        canvas.arrow((start + reach[source], start_y), (end - reach[name], end_y))
    return str(canvas)
