from sympy import log

from ..assumptions import PRESSURE_SPARES_THE_LIQUID
from ..catalogue import derivation
from ..steps import Derivation
from ..symbols import GE1, HE1, SE1, R, T, a1, f1, f1_pure, gamma1, x1


@derivation(
    "partial",
    "Activity and partial excess functions",
    "How do activity and the partial excess functions follow from fugacity?",
)
def partial(d: Derivation) -> None:
    step = d.postulate(a1, f1 / f1_pure, PRESSURE_SPARES_THE_LIQUID, why="Activity is fugacity over the pure liquid's.")
    d.result("activity", step)
    coefficient = d.postulate(gamma1, a1 / x1, why="In an ideal solution the activity is the mole fraction.")
    d.result("activity_coefficient", coefficient)

    step = d.postulate(GE1, R * T * log(a1) - R * T * log(x1), why="The real chemical potential, less the ideal one.")
    gibbs = d.rewrite(step, R * T * log(gamma1), coefficient, why="Only γ is left.")
    d.result("excess_gibbs", gibbs)
    d.result("coefficient_from_gibbs", d.solve(gibbs, gamma1, why="Read backwards, it gives γ."))
    step = d.postulate(GE1, HE1 - T * SE1, why="G = H − TS holds for partial excess functions too.")
    step = d.solve(d.substitute(step, gibbs, why="Insert the Gibbs energy."), SE1, why="Isolate the entropy.")
    d.result("excess_entropy", d.rewrite(step, HE1 / T - R * log(gamma1), why="Separate the two terms."))
    d.illustrate(("excess_gibbs",), gamma1, 0.5, 3, T=273.15, gamma1=1.42)
