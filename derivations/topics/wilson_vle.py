from sympy import exp

from ..catalogue import derivation
from ..relation import Equation
from ..steps import Derivation
from ..symbols import x1


@derivation(
    "wilson-vle", "Vapour–liquid equilibrium of a Wilson liquid", "What pressure and vapour does a Wilson liquid give?"
)
def wilson_vle(d: Derivation) -> None:
    gammas = [d.recall("wilson.gamma1"), d.recall("wilson.gamma2")]
    for ln_gamma in gammas:
        d.definitions[ln_gamma.lhs.args[0]] = exp(ln_gamma.rhs)
    for quantity in (
        "partial_pressure1",
        "partial_pressure2",
        "bubble_pressure",
        "vapour_composition",
        "relative_volatility",
    ):
        general = d.recall(f"vle.{quantity}")
        d.result(quantity, Equation(general.lhs, general.rhs, (*general.assumptions, *gammas[0].assumptions)))
    d.illustrate(
        ("bubble_pressure", "partial_pressure1", "partial_pressure2"),
        x1,
        0,
        1,
        x1=0.3,
        Lambda12=6.686,
        Lambda21=1.617,
        P1sat=23600,
        P2sat=13300,
    )
