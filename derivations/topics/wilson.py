from sympy import Derivative, factor_terms, log

from ..assumptions import WILSON_MODEL
from ..catalogue import derivation
from ..excess_models import ALONG_THE_AXIS, prove_gibbs_duhem, stability_of, take_dilute_limits
from ..models import MODELS
from ..steps import Derivation
from ..symbols import (
    GE,
    Lambda12,
    Lambda21,
    R,
    T,
    gamma1,
    gamma2,
    n,
    n1,
    n2,
    x1,
    x2,
)


@derivation(
    "wilson", "Wilson activity coefficients", "What activity coefficients follow from Wilson's excess Gibbs energy?"
)
def wilson(d: Derivation) -> None:
    around1, around2 = x1 + Lambda12 * x2, x2 + Lambda21 * x1
    model = d.postulate(
        GE,
        factor_terms(MODELS["wilson"].of(2)[0]),
        WILSON_MODEL,
        why="Each molecule sees a local composition, not the bulk one.",
    )
    d.result("excess_gibbs", model)

    to_amounts = {n: n1 + n2, x1: n1 / (n1 + n2), x2: n2 / (n1 + n2)}
    imbalance = Lambda12 / around1 - Lambda21 / around2
    ln_gammas = []
    for gamma, amount, tidy in (
        (gamma1, n1, -log(around1) + x2 * imbalance),
        (gamma2, n2, -log(around2) - x1 * imbalance),
    ):
        step = d.postulate(
            log(gamma), Derivative(n * GE / (R * T), amount), why="RT ln γ is the partial molar excess Gibbs energy."
        )
        step = d.substitute(step, model, to_amounts, why="A partial property needs amounts, not fractions.")
        step = d.differentiate(
            step,
            then=lambda found: found.xreplace({n1 + n2: 1}).xreplace({n1: x1, n2: x2}),
            why="Add one component, holding the other, T and P fixed. Then take one mole in all.",
        )
        ln_gammas.append(d.rewrite(step, tidy, why="Use x₁ + x₂ = 1 and collect terms."))
        d.result(gamma.name, ln_gammas[-1])

    prove_gibbs_duhem(d, ln_gammas, in_full=True)
    take_dilute_limits(d, ln_gammas)
    step = d.differentiate(stability_of(d, ln_gammas[0]), why=ALONG_THE_AXIS)
    step = d.rewrite(
        step,
        x2 * (Lambda12 / around1) ** 2 + x1 * (Lambda21 / around2) ** 2,
        why="Both terms are positive: Wilson's liquid can never split in two, whatever the data.",
    )
    d.result("stability", step)
    d.illustrate(("gamma1", "gamma2"), x1, 0, 1, x1=0.3, Lambda12=6.686, Lambda21=1.617)
