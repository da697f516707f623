"""A lesson as a Jupyter notebook, whose worked number and plot are code that a student can change."""

import json
from itertools import groupby

from ...derivations.steps import Derivation, Illustration
from ...thermo.plot_data import Plot
from ...units.registry import si_unit
from .blocks import Block
from .content import illustrated
from .markdown import as_markdown


def as_notebook(blocks: list[Block], derivation: Derivation) -> str:
    cells: list[dict[str, object]] = []
    for plot, group in groupby(blocks, lambda block: block if isinstance(block, Plot) else None):
        if plot and derivation.illustration:
            code = _code(derivation, derivation.illustration, plot)
            cells += [{"cell_type": "code", "source": part, "outputs": [], "execution_count": None} for part in code]
        else:
            cells.append({"cell_type": "markdown", "source": as_markdown(list(group), notebook=True)})
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    numbered = [cell | {"id": f"cell-{index}", "metadata": {}} for index, cell in enumerate(cells)]
    notebook = {"nbformat": 4, "nbformat_minor": 5, "metadata": {"kernelspec": kernel}, "cells": numbered}
    return json.dumps(notebook, indent=1, ensure_ascii=False) + "\n"


def _code(derivation: Derivation, illustration: Illustration, plot: Plot) -> list[str]:
    """Whatever the user typed enters as a string literal."""
    relations, along = illustrated(derivation, illustration), illustration.along
    arguments = dict.fromkeys(argument for found in relations for argument in found.arguments)
    if derivation.source:
        start = ["from thermaudit.derivations import excess_model", "", f"function = {derivation.source}.function"]
    else:
        start = ["from thermaudit.derivations import function", ""]
    names = [found.name.partition(".")[2] if derivation.source else found.name for found in relations]
    worked = [
        "from inspect import signature",
        "",
        "from thermaudit.units import Quantity",
        *start,
        "given = {",
        *(f"    {a.name!r}: Quantity({illustration.values[a.name]!r}, {si_unit(a.dimension)!r})," for a in arguments),
        "}",
        "",
        "",
        "def value(name, given):",
        "    generated = function(name)",
        "    return generated(**{key: given[key] for key in signature(generated).parameters})",
        "",
        "",
        f"for name in {names!r}:",
        '    print(f"{name} = {value(name, given):.5g~P}")',
    ]
    drawn = [
        "import matplotlib.pyplot as plt",
        "import numpy as np",
        "",
        f"grid = np.linspace({illustration.low!r}, {illustration.high!r}, 101)",
        f"along = Quantity(grid, {si_unit(along.dimension)!r})",
        *(
            f"plt.plot(along.m_as({along.unit!r}), value({name!r}, given | {{{along.name!r}: along}})"
            f".m_as({found.symbol.unit!r}), label={curve.label!r})"
            for name, found, curve in zip(names, relations, plot.series, strict=True)
        ),
        f"plt.gca().set(xlabel={plot.x_label!r}, ylabel={plot.y_label!r})",
        "plt.legend();",
    ]
    return ["\n".join(worked), "\n".join(drawn)]
