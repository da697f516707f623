"""Draws a thermodynamic cycle."""

import math
from textwrap import wrap

from ..derivations.cycles import Cycle
from ..derivations.notation import writer
from .svg import Canvas, Place

_WIDTH, _HEIGHT = 720, 440


def cycle_diagram(cycle: Cycle) -> str:
    """The cycle as SVG: its states on a ring, and each leg an arrow with its change."""
    count, canvas = len(cycle.states), Canvas(_WIDTH, _HEIGHT)
    angles = (math.pi / 2 + math.pi / count - 2 * math.pi * index / count for index in range(count))
    places = {
        state: complex(265 * math.cos(a), -170 * math.sin(a)) for state, a in zip(cycle.states, angles, strict=True)
    }

    def on_canvas(place: complex) -> Place:
        return _WIDTH / 2 + place.real, _HEIGHT / 2 + place.imag

    halves = {state: canvas.box(on_canvas(at), wrap(state, 15) or [""]) for state, at in places.items()}

    def edge(state: str, direction: complex) -> complex:
        reach = min(
            half / (abs(part) or 1e-9)
            for half, part in zip(halves[state], (direction.real, direction.imag), strict=True)
        )
        return places[state] + direction * (reach + 4)

    for index, leg in enumerate(cycle.legs):
        start, end = places[leg.start], places[leg.end]
        direction, middle = (end - start) / (abs(end - start) or 1), (start + end) / 2
        # Two states have two legs on one line, which must stand apart.
        aside = 0 if count > 2 else 7j * (-1) ** index
        canvas.arrow(on_canvas(edge(leg.start, direction) + aside), on_canvas(edge(leg.end, -direction) + aside))
        inward = -middle / abs(middle) if count > 2 else aside / 7
        label = middle + aside + complex(46 * inward.real, 20 * inward.imag)
        canvas.text(*on_canvas(label), writer.label(leg.change))
    return str(canvas)
