from sympy import Derivative, Function, Integral, S

from ..assumptions import PRESSURE_SPARES_THE_LIQUID
from ..catalogue import derivation
from ..steps import Derivation
from ..symbols import Q1, Q2, darken, darken_area, x1, x2


@derivation(
    "gibbs_duhem",
    "One component's partial property from the other's",
    "What does one component's partial property say of the other's?",
)
def gibbs_duhem(d: Derivation) -> None:
    d.result("darken", d.postulate(darken, Q1 / x2**2, why="Q₁ vanishes like x₂², so this stays finite at x₁ = 1."))
    function, total = Function("ψ")(x1), Function("I")(x1)
    step = d.postulate(
        S.Zero,
        x1 * Derivative(Q1, x1) + x2 * Derivative(Q2, x1),
        PRESSURE_SPARES_THE_LIQUID,
        why="The Gibbs–Duhem equation, at fixed temperature.",
    )
    step = d.substitute(
        step, {Q1: function * x2**2, Q2: total - x1 * x2 * function}, why="Write Q₂ with an unknown function I."
    )
    step = d.differentiate(step, why="The terms with the slope of ψ cancel.")
    step = d.solve(step, total.diff(x1), why="Isolate the slope of I.")
    slope = d.rewrite(step, function, why="I is the integral of ψ.")
    step = d.postulate(
        Q2, Integral(total.diff(x1), (x1, 0, x1)) - x1 * x2 * darken, why="Q₂ is zero in pure 2, so I starts from zero."
    )
    step = d.substitute(step, slope, {function: darken}, why="Insert the slope of I.")
    d.result("partner", d.name_integral(step, darken_area, why="The area under ψ comes from data."))
    d.illustrate(("partner",), x1, 0, 0.6, x1=0.3, darken=1200, darken_area=360)
