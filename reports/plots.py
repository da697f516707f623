"""Draws recomputed figures as SVG."""

import io
import math
import warnings
from base64 import b64encode
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ..validation.curves import Drawing, Trace

# Okabe and Ito's colours, which stay apart for colour-blind readers. Dashes and labels repeat what they say.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000")
_DASHES = ("-", "--", "-.", ":")
_STYLE = {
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
def canvas(svg: io.StringIO) -> Iterator[Any]:
    """Axes in the house style, written to `svg` at the end."""
    import matplotlib  # Slow to import, and not every report has a figure.
    from matplotlib.figure import Figure

    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():  # pyright: ignore[reportArgumentType]
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure(figsize=(4.6, 3.6))
        figure.subplots_adjust(left=0.18, right=0.97, bottom=0.14, top=0.8)
        yield figure.add_subplot()
        figure.savefig(svg, format="svg", metadata={"Date": None, "Creator": None})


def data_url(svg: str) -> str:
    return f"data:image/svg+xml;base64,{b64encode(svg.encode()).decode()}"


def panels(drawing: Drawing) -> list[tuple[str, str]]:
    """Each panel's description and its SVG."""
    cases: dict[str, list[Trace]] = {}
    for trace in drawing.traces:
        cases.setdefault(trace.case if drawing.figure.panels else "", []).append(trace)
    return [(f"{drawing.figure.title} {case}".strip(), _panel(drawing, case, traces)) for case, traces in cases.items()]


def _panel(drawing: Drawing, title: str, traces: list[Trace]) -> str:
    figure, svg = drawing.figure, io.StringIO()
    curves = list(dict.fromkeys(trace.curve for trace in traces))
    cases = list(dict.fromkeys(trace.case for trace in traces))
    with canvas(svg) as axes:

        def key(label: str, **style: Any) -> None:
            axes.plot([], [], label=label, **style)

        for trace in traces:
            index = curves.index(trace.curve)
            colour = COLOURS[(cases.index(trace.case) if len(cases) > 1 else index) % len(COLOURS)]
            style = {"color": colour, "linestyle": _DASHES[index % len(_DASHES)]}
            axes.plot(trace.x, trace.y, linewidth=1.6, **style)
            if len(cases) > 1 and index == 0:
                key(trace.case, color=colour)
            elif len(cases) == 1 and len(curves) > 1:
                key(trace.curve, **style)
            for points, marker in ((trace.agreeing, _AGREEING | {"color": colour}), (trace.discrepant, _DISCREPANT)):
                axes.plot([x for x, _ in points], [y for _, y in points], **marker)
        for index, curve in enumerate(curves if len(cases) > 1 and len(curves) > 1 else ()):
            key(curve, color="#444", linestyle=_DASHES[index % len(_DASHES)])
        if any(trace.agreeing for trace in traces):
            key("printed", color="#444", **_AGREEING)
        if any(trace.discrepant for trace in traces):
            key("discrepant", **_DISCREPANT)
        axes.set_xlabel(axis_title(figure.x_label, figure.x_unit))
        axes.set_ylabel(axis_title(figure.y_label, figure.y_unit))
        if entries := len(axes.get_legend_handles_labels()[1]):
            columns = max(min(entries, 3), math.ceil(entries / 3)) if entries != 4 or len(cases) > 1 else 4
            axes.legend(loc="lower center", bbox_to_anchor=(0.44, 1.0), ncols=columns, columnspacing=1.0)
        if title:
            axes.figure.suptitle(title, fontsize=10, fontweight="bold", x=0.57, y=0.97)
    return svg.getvalue()


_AGREEING: dict[str, Any] = {"linestyle": "", "marker": "o", "markersize": 4.5, "markerfacecolor": "white"}
_DISCREPANT: dict[str, Any] = {
    "linestyle": "",
    "marker": "x",
    "markersize": 7,
    "markeredgewidth": 2,
    "color": "#b3261e",
}


def axis_title(label: str, unit: str) -> str:
    return f"{label} / ({unit})" if "/" in unit else f"{label} / {unit}" if unit else label
