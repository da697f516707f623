"""Draws plots as SVG."""

import io
import math
import warnings
from base64 import b64encode
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ..thermo.reduce.result import Plot, Series
from ..validation.curves import Drawing

# Okabe and Ito's colours, which stay apart for colour-blind readers. Dashes and labels repeat what they say.
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000")
_DASHES = ("-", "--", "-.", ":")
_NEUTRAL = "#444"
_DISCREPANT = "discrepant"
MARKED = "out of line"
_STYLE: Any = {
    "text.parse_math": False,  # a user's $ is a dollar sign
    "svg.hashsalt": "thermaudit",
    "font.size": 10,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "grid.color": "#e8e8e8",
    "legend.frameon": False,
    "legend.fontsize": 9,
}


@contextmanager
def canvas(svg: io.StringIO, width: float, height: float) -> Iterator[Any]:
    """A figure in the house style, written to `svg` at the end."""
    import matplotlib  # Slow to import, and not every report has a figure.
    from matplotlib.figure import Figure

    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure(figsize=(width, height))
        yield figure
        figure.savefig(svg, format="svg", metadata={"Date": None, "Creator": None})


def data_url(svg: str) -> str:
    return f"data:image/svg+xml;base64,{b64encode(svg.encode()).decode()}"


def plot_svg(plot: Plot, width: float = 4.8) -> str:
    """Groups differ in colour and curves in their dashes. With one group, curves differ in both."""
    groups = list(dict.fromkeys(series.group for series in plot.series))
    curves = list(dict.fromkeys(series.label for series in plot.series if not series.points))

    def colour(group: str) -> Any:
        if len(groups) <= len(_COLOURS):
            return _COLOURS[groups.index(group)]
        from matplotlib import colormaps

        return colormaps["viridis"](0.9 * groups.index(group) / (len(groups) - 1))

    def style(series: Series, in_legend: bool = False) -> dict[str, Any]:
        index = curves.index(series.label) if series.label in curves else 0
        shade = _COLOURS[index % len(_COLOURS)] if len(groups) == 1 else _NEUTRAL if in_legend else colour(series.group)
        if not series.points:
            return {"color": shade, "linestyle": _DASHES[index % len(_DASHES)], "linewidth": 1.6}
        if series.label in (_DISCREPANT, MARKED):
            return {"color": "#b3261e", "linestyle": "", "marker": "x", "markersize": 7, "markeredgewidth": 2}
        return {
            "color": _NEUTRAL if in_legend else shade,
            "linestyle": "",
            "marker": "o",
            "markersize": 4.5,
            "mfc": "w",
        }

    keys = {group: {"color": colour(group)} for group in groups if len(groups) > 1}
    for series in plot.series:
        if (len(curves) > 1 and series.label) or (series.points and series.label not in ("", *curves)):
            keys.setdefault(series.label, style(series, in_legend=True))
    columns = max(1, min(4, int((width - 0.2) / (0.62 + 0.07 * max(map(len, keys), default=0)))))
    top = 0.15 + 0.21 * math.ceil(len(keys) / columns) + 0.25 * bool(plot.title)
    svg, height = io.StringIO(), 0.55 * width + 0.5 + top
    with canvas(svg, width, height) as figure:
        figure.subplots_adjust(left=0.85 / width, right=0.97, bottom=0.5 / height, top=1 - top / height)
        axes = figure.add_subplot(xlabel=plot.x_label, ylabel=plot.y_label, xscale="log" if plot.log_x else "linear")
        if plot.log_x:
            axes.xaxis.set_major_formatter("{x:g}")
            axes.xaxis.set_minor_formatter("")
            axes.xaxis.get_major_locator().set_params(numticks=5)
        if plot.zero_line:
            axes.axhline(0, color=_NEUTRAL, linewidth=0.8)
        for series in plot.series:
            axes.plot(series.x, series.y, **style(series))
        if keys:
            lines = [axes.plot([], [], **look)[0] for look in keys.values()]
            place = {"loc": "lower center", "bbox_to_anchor": (0.5, 1 - top / height), "columnspacing": 1.0}
            figure.legend(lines, list(keys), ncols=columns, **place)
        if plot.title:
            figure.suptitle(plot.title, fontsize=10, fontweight="bold", y=1 - 0.08 / height)
    return svg.getvalue()


def panels(drawing: Drawing) -> list[tuple[str, str]]:
    """Each panel of a paper's figure: its description, and its SVG."""
    figure = drawing.figure
    cases: dict[str, list[Series]] = {}
    for trace in drawing.traces:
        series = cases.setdefault(trace.case if figure.panels else "", [])
        series.append(Series(trace.case, trace.curve, trace.x, trace.y))
        for label, marks in (("printed", trace.agreeing), (_DISCREPANT, trace.discrepant)):
            series += [Series(trace.case, label, *zip(*marks, strict=True), points=True)] if marks else []
    axes = axis_title(figure.x_label, figure.x_unit), axis_title(figure.y_label, figure.y_unit)
    width = 3.6 if len(cases) > 2 else 4.8
    return [
        (f"{figure.title} {case}".strip(), plot_svg(Plot(case, *axes, series), width)) for case, series in cases.items()
    ]


def axis_title(label: str, unit: str) -> str:
    return f"{label} / ({unit})" if "/" in unit else f"{label} / {unit}" if unit else label
