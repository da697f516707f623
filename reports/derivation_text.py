"""Derivations as plain text."""

from ..derivations import catalogue
from ..derivations.notation import writer
from ..derivations.relation import Equation, Relation


def listing() -> str:
    lines = []
    for name, title in catalogue.titles().items():
        lines += [f"{name}: {title}", *(f"  {_call(found)}" for found in catalogue.derive(name).results.values())]
    return "\n".join(lines)


def derivation_text(name: str) -> str:
    derivation = catalogue.derive(catalogue.relation(name).derivation if "." in name else name)
    lines = [derivation.title, ""]
    for number, step in enumerate(derivation.steps, 1):
        lines += [
            f"{number:>2}. {step.operation.capitalize()} ({step.status}). {step.why}",
            f"      {_text(step.equation)}",
        ]
    lines += ["", "Results"]
    for found in derivation.results.values():
        lines += [f"  {_call(found)}", f"      {_text(found.stated)}"]
        lines += [f"      assumes: {assumption.statement}" for assumption in found.stated.assumptions]
    return "\n".join(lines)


def _call(relation: Relation) -> str:
    return f"{relation.name}({', '.join(argument.name for argument in relation.arguments)})"


def _text(equation: Equation) -> str:
    return f"{writer.text(equation.lhs)} = {writer.text(equation.rhs)}"
