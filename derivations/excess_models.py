"""Everything that follows from an excess Gibbs energy, for any model."""

from collections.abc import Mapping, Sequence
from contextlib import nullcontext

import sympy as sp
from sympy import Derivative, S, log

from ..units.variable import Variable, variables_of
from .models import Mixture
from .relation import Assumption, Equation
from .steps import Derivation
from .symbols import GE, HE, SE, CpE, R, T, gamma1, gamma1_inf, gamma2, gamma2_inf, gibbs_duhem_sum, stability, x1, x2
from .tidying import tidied

Definitions = Mapping[Variable, sp.Expr]
ALONG_THE_AXIS = "Along the composition axis, x₂ falls as x₁ rises."


def _stated(d: Derivation, gibbs: sp.Expr, definitions: Definitions) -> Equation:
    form = Assumption(
        "the model",
        "The liquid's excess Gibbs energy has this form, and depends on T only as written.",
        "It is empirical. Beyond the compositions and temperatures that it was fitted to, Hᴱ and Cpᴱ fail first.",
    )
    model = d.postulate(GE, gibbs, form, why="This is the model. All else follows from it.")
    defined = [d.define(symbol, meaning, why="The model defines this.") for symbol, meaning in definitions.items()]
    d.result("excess_gibbs", model)
    # Papers print a binary model's equations in these, so the checker needs them as relations.
    for equation in () if d.fractions else defined:
        d.result(equation.lhs.name, equation)
    return model


def derive_binary(d: Derivation, gibbs: sp.Expr, definitions: Definitions, example: Mapping[str, float]) -> None:
    model, ln_gammas = _stated(d, gibbs, definitions), []
    for gamma, weight in ((gamma1, x2), (gamma2, -x1)):
        step = d.postulate(
            log(gamma),
            GE / (R * T) + weight * Derivative(GE / (R * T), x1),
            why="A partial molar property is where the tangent meets the pure component's axis.",
        )
        step = d.substitute(step, model, why="Insert the model.")
        ln_gammas.append(d.differentiate(step, then=tidied, why=ALONG_THE_AXIS))
        d.result(gamma.name, ln_gammas[-1])

    prove_gibbs_duhem(d, ln_gammas)
    take_dilute_limits(d, ln_gammas)
    d.result("stability", d.differentiate(stability_of(d, ln_gammas[0]), then=tidied, why=ALONG_THE_AXIS))
    _caloric(d, model, tidy=True)
    d.illustrate(("gamma1", "gamma2"), x1, 0, 1, **{**example, "x1": 0.3, "T": example.get("T", 320)})


def prove_gibbs_duhem(d: Derivation, ln_gammas: Sequence[Equation], in_full: bool = False) -> None:
    step = d.postulate(
        gibbs_duhem_sum,
        x1 * Derivative(log(gamma1), x1) + x2 * Derivative(log(gamma2), x1),
        why="At fixed T and P, the Gibbs–Duhem equation requires this sum to vanish.",
    )
    with nullcontext() if in_full else d.unrecorded():
        step = d.differentiate(d.substitute(step, *ln_gammas, why="Insert both."), why=ALONG_THE_AXIS)
    step = d.rewrite(step, S.Zero, why="With both inserted, every term cancels, whatever the parameters.")
    d.result("gibbs_duhem", step, arguments=d.results[f"{d.topic}.gamma1"].arguments)


def take_dilute_limits(d: Derivation, ln_gammas: Sequence[Equation]) -> None:
    for ln_gamma, end, dilute in zip(ln_gammas, (0, 1), (gamma1_inf, gamma2_inf), strict=True):
        d.result(dilute.name, d.limit(ln_gamma, x1, end, log(dilute), why="A lone molecule meets only the other kind."))


def stability_of(d: Derivation, ln_gamma1: Equation) -> Equation:
    """With its derivative still to be carried out."""
    step = d.postulate(
        stability,
        1 + x1 * Derivative(log(gamma1), x1),
        why="The liquid is stable where this is positive, and splits in two where it is not.",
    )
    return d.substitute(step, ln_gamma1, why="Insert the activity coefficient.")


def derive_multicomponent(d: Derivation, gibbs: sp.Expr, mixture: Mixture) -> None:
    fractions = [mixture.x(i) for i in mixture.components]
    d.fractions = tuple(fractions)
    model = _stated(d, gibbs, mixture.definitions)
    total = sp.Add(*fractions)
    step = d.postulate(
        total * GE / (R * T),
        total * gibbs.xreplace({x: x / total for x in fractions}) / (R * T),
        *model.assumptions,
        why="Read each x as an amount. This is then the whole mixture's nGᴱ/RT.",
    )
    for i, x in enumerate(fractions, 1):
        with d.unrecorded():
            partial = d.postulate(log(mixture.symbol("gamma", i)), Derivative(step.rhs, x), *model.assumptions, why="")
        why = f"RT ln γ is the partial molar excess Gibbs energy: add component {i}, then take one mole in all."
        d.result(f"gamma{i}", d.differentiate(partial, then=lambda found: found.xreplace({total: 1}), why=why))
    _caloric(d, model, tidy=False)
    example = mixture.typical | {x.name: 1 / mixture.size for x in fractions} | {"T": 320}
    d.illustrate(("excess_gibbs",), T, 280, 380, **example)


def _caloric(d: Derivation, model: Equation, tidy: bool) -> None:
    rates: list[Equation] = []
    for symbol, meaning in d.definitions.items():
        if any(part == T or part in (rate.lhs.expr for rate in rates) for part in variables_of(meaning)):
            with d.unrecorded():
                step = d.postulate(Derivative(symbol, T), Derivative(meaning, T), why="")

            def by_itself(found: sp.Expr, symbol: Variable = symbol, meaning: sp.Expr = meaning) -> sp.Expr:
                return min(sp.factor_terms(found / meaning) * symbol, found, key=sp.count_ops)

            rates.append(d.differentiate(step, *rates, then=by_itself, why="This parameter changes with temperature."))

    def derived(quantity: str, symbol: Variable, definition: sp.Expr, source: Equation, why: str) -> Equation:
        step = d.postulate(symbol, definition, why=why)
        with d.unrecorded():
            step = d.substitute(step, source, why="")
        found = d.differentiate(step, *rates, then=tidied if tidy else None, why="Insert it, and apply the chain rule.")
        d.result(quantity, found, arguments=d.results[f"{d.topic}.excess_gibbs"].arguments)
        return found

    enthalpy = derived("excess_enthalpy", HE, -(T**2) * Derivative(GE / T, T), model, "The Gibbs–Helmholtz equation.")
    derived(
        "excess_entropy", SE, -Derivative(GE, T), model, "Entropy is the fall of the Gibbs energy with temperature."
    )
    derived(
        "excess_heat_capacity", CpE, Derivative(HE, T), enthalpy, "Heat capacity is the rise of Hᴱ with temperature."
    )
