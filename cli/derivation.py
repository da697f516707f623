"""The work of `thermaudit derive`."""

from collections.abc import Mapping, Sequence

from ..derivations import catalogue
from ..derivations.exercises import mark
from ..derivations.notation import writer
from ..derivations.steps import Derivation
from ..derivations.typed_models import excess_model, gibbs_duhem
from ..reports.lessons import content, export, latex, markdown, notebook, plain, site
from ..units.errors import InputError, located
from ..units.registry import conversion, describe_dimension, dimension_of_unit
from ..validation.checks.equations import describe_counterexample
from ..validation.printed import number_and_unit
from .evaluation import assignments


def typed_model(ge: str, units: Sequence[str], definitions: Sequence[str], values: Sequence[str]) -> Derivation:
    declared, numbers = assignments(list(units), "--param"), {}
    for name, text in assignments(list(values), "--value").items():
        with located(f"--value {name}"):
            number, unit = number_and_unit(text)
            _require_same_dimension(unit, declared.get(name, "K" * (name == "T")))
            numbers[name] = float(conversion(unit).to_si(number.value))
    return excess_model(ge, declared, assignments(list(definitions), "--define"), numbers)


def _require_same_dimension(unit: str, declared: str) -> None:
    if dimension_of_unit(unit) != dimension_of_unit(declared):
        raise InputError(f"it must be {describe_dimension(dimension_of_unit(declared))}. --param gives a unit.")


def named(name: str) -> Derivation:
    """By its own name, or that of one of its results."""
    return catalogue.derive(catalogue.relation(name).derivation if "." in name else name)


def written(derivation: Derivation, name: str, form: str, exercise: bool) -> str:
    if form == "python":
        results = derivation.results
        return export.as_python(derivation.title, [results[name]] if name in results else list(results.values()))
    blocks = content.lesson(derivation, exercise)
    if form == "ipynb":
        return notebook.as_notebook(blocks, derivation)
    return {"text": plain.as_text, "md": markdown.as_markdown, "latex": latex.as_latex, "html": site.as_html}[form](
        blocks
    )


def marked(derivation: Derivation, answers: Mapping[str, str]) -> tuple[str, bool]:
    """The marking of each answer, and whether any is wrong."""
    lines, any_wrong = [], False
    for step, answer in answers.items():
        with located(f"--answer {step}"):
            if not step.isdecimal():
                raise InputError("begin with the step's number, as in --answer '5=x2^2'.")
            marking = mark(derivation, int(step), answer)
        lines += [
            f"Step {step}, read as: {marking.read_as}",
            f"  {marking.outcome.capitalize()}. {marking.hint}".rstrip(),
        ]
        any_wrong |= marking.outcome == "wrong"
    return "\n".join(lines), any_wrong


def gibbs_duhem_verdict(first: str, second: str, units: Sequence[str]) -> tuple[str, bool]:
    """The verdict in words, and whether the pair is refuted."""
    logarithms, proof = gibbs_duhem(first, second, assignments(list(units), "--param"))
    lines = [f"ln {gamma} = {writer.text(found)}" for gamma, found in zip(("γ₁", "γ₂"), logarithms, strict=True)]
    lines.append(f"Gibbs–Duhem, x₁·d ln γ₁/dx₁ = −x₂·d ln γ₂/dx₁, is {proof.outcome}.")
    if example := proof.counterexample:
        lines.append(f"For example, {describe_counterexample(example)}.")
    return "\n".join(lines), proof.outcome == "refuted"
