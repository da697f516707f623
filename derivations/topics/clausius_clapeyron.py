from sympy import Integral, S, exp, log

from ..assumptions import CONSTANT_VAPORISATION_ENTHALPY, IDEAL_VAPOUR, SMALL_LIQUID_VOLUME
from ..calculus import differential
from ..catalogue import derivation
from ..steps import Derivation
from ..symbols import P0, T0, A, B, P, P_unit, R, S_gas, S_liquid, T, V_gas, V_liquid, dH_vap, dP_dT


@derivation(
    "clausius_clapeyron",
    "Vapour pressure and temperature: ln P = A/T + B",
    "Why is ln P a straight line in 1/T, and what does its slope measure?",
)
def clausius_clapeyron(d: Derivation) -> None:
    dP, dT = differential(P), differential(T)
    step = d.postulate(
        V_gas * dP - S_gas * dT,
        V_liquid * dP - S_liquid * dT,
        why="Along the boiling curve, the chemical potentials of both phases change alike.",
    )
    step = d.substitute(
        step, {S_gas: S_liquid + dH_vap / T, dP: dP_dT * dT}, why="Boiling is reversible, so ΔS = ΔH/T."
    )
    step = d.solve(step, dP_dT, why="Isolate the slope.")
    step = d.rewrite(step, dH_vap / (T * (V_gas - V_liquid)), why="This is Clapeyron's equation, and it is exact.")
    d.result("slope", step)
    step = d.assume(step, SMALL_LIQUID_VOLUME, {V_liquid: S.Zero}, why="Far below the critical point, Vˡ ≪ Vᵍ.")
    slope = d.assume(step, IDEAL_VAPOUR, {V_gas: R * T / P}, why="At low pressure, PV = RT.")
    d.result("ideal_slope", slope)

    step = d.postulate(
        Integral(1 / P, (P, P0, P)),
        Integral(dP_dT / P, (T, T0, T)),
        CONSTANT_VAPORISATION_ENTHALPY,
        why="Follow ln P along the curve from a known point.",
    )
    step = d.substitute(step, slope, why="The pressure cancels on the right, so the variables separate.")
    step = d.integrate(step, why="With ΔH constant, both integrals are elementary.")
    step = d.solve(step, log(P), why="Isolate the pressure.")

    gradient = d.postulate(A, -dH_vap / R, why="Name the factor of 1/T.")
    intercept = d.postulate(
        B, log(P0 / P_unit) + dH_vap / (R * T0), why="Name the rest. It depends on the unit chosen for P."
    )
    step = d.rewrite(step, A / T + B + log(P_unit), gradient, intercept, why="So ln P against 1/T is a straight line.")
    step = d.solve(step, P, why="Take the exponential.")
    d.result("pressure", d.rewrite(step, P_unit * exp(A / T + B), why="Set the unit apart."))

    step = d.postulate(gradient.lhs, gradient.rhs, *step.assumptions, why="Under the same assumptions, read A back.")
    d.result("enthalpy", d.solve(step, dH_vap, why="A fitted slope gives the enthalpy of vaporisation."))
    d.illustrate(("pressure",), T, 270, 350, T=300, A=-3543, B=22.723, P_unit=1)
