from ..catalogue import derivation
from ..steps import Derivation


@derivation("wilson-vle", "Vapour–liquid equilibrium of a Wilson liquid")
def wilson_vle(d: Derivation) -> None:
    gammas = [d.recall("wilson.gamma1"), d.recall("wilson.gamma2")]
    for quantity in (
        "partial_pressure1",
        "partial_pressure2",
        "bubble_pressure",
        "vapour_composition",
        "relative_volatility",
    ):
        general = d.recall(f"vle.{quantity}")
        d.result(quantity, d.substitute(general, *gammas, why="Insert Wilson's activity coefficients."))
