"""A small SVG canvas, in pixels from the top left. matplotlib would take a sixth of an audit's time for these."""

import math
import re
from base64 import b64encode
from collections.abc import Iterable
from typing import Any
from xml.etree.ElementTree import Element, SubElement, tostring

Place = tuple[float, float]

INK, NEUTRAL = "#1c2024", "#444"
FONT_SIZE, LINE_HEIGHT = 13, 17
_NOT_IN_XML = re.compile(r"[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


def text_width(text: str) -> float:
    """Enough for the widest of the usual sans-serif fonts."""
    return 0.6 * FONT_SIZE * len(text)


def data_url(svg: str) -> str:
    return f"data:image/svg+xml;base64,{b64encode(svg.encode()).decode()}"


class Canvas:
    def __init__(self, width: float, height: float) -> None:
        size = {"width": f"{width:.0f}", "height": f"{height:.0f}", "viewBox": f"0 0 {width:.0f} {height:.0f}"}
        font = {"font-family": "system-ui, 'DejaVu Sans', sans-serif", "font-size": str(FONT_SIZE)}
        self._root = Element("svg", {"xmlns": "http://www.w3.org/2000/svg", **size, **font})
        self.add("rect", width="100%", height="100%", fill="#fff")

    def __str__(self) -> str:
        return tostring(self._root, encoding="unicode") + "\n"

    def add(self, tag: str, **attributes: Any) -> Element:
        written = {k.replace("_", "-"): f"{v:.1f}" if isinstance(v, float) else str(v) for k, v in attributes.items()}
        return SubElement(self._root, tag, written)

    def text(self, x: float, y: float, text: str, anchor: str = "middle", **style: Any) -> None:
        """`y` is the middle of the line."""
        element = self.add("text", x=x, y=y + 0.35 * FONT_SIZE, text_anchor=anchor, fill=INK, **style)
        element.text = _NOT_IN_XML.sub(" ", text)

    def line(self, places: Iterable[Place], stroke: str, **style: Any) -> None:
        """It breaks wherever a place is not finite."""
        path, command = [], "M"
        for x, y in places:
            is_finite = math.isfinite(x + y)
            path += [f"{command}{x:.1f} {y:.1f}"] * is_finite
            command = "L" if is_finite else "M"
        self.add("path", d="".join(path), stroke=stroke, fill="none", **style)

    def box(self, centre: Place, lines: list[str]) -> Place:
        """Returns half its width and half its height."""
        (x, y), half = centre, (max(map(text_width, lines)) / 2 + 7, LINE_HEIGHT * len(lines) / 2 + 4)
        corner = {"x": x - half[0], "y": y - half[1]}
        self.add("rect", **corner, width=2 * half[0], height=2 * half[1], rx=6, fill="#eaf3fc", stroke="#0072b2")
        for index, line in enumerate(lines):
            self.text(x, y + LINE_HEIGHT * (index - (len(lines) - 1) / 2), line)
        return half

    def arrow(self, start: Place, end: Place) -> None:
        angle = math.atan2(start[1] - end[1], start[0] - end[0])
        barbs = [(end[0] + 9 * math.cos(angle + turn), end[1] + 9 * math.sin(angle + turn)) for turn in (-0.4, 0.4)]
        self.line([start, end, (math.nan, math.nan), barbs[0], end, barbs[1]], NEUTRAL, stroke_width=1.2)
