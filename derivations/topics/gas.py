from sympy import Derivative, Function, Integral, exp, log

from ..catalogue import derivation
from ..steps import Derivation
from ..symbols import (
    H_gas,
    P,
    P1sat,
    R,
    T,
    V_area,
    V_deficit,
    V_gas,
    V_ideal,
    Z,
    Z_area,
    dH_compress,
    dH_dP,
    dV_dT,
    dZ_dT,
    f1,
)


@derivation(
    "gas", "Enthalpy and fugacity of a real gas", "How do a real gas's enthalpy and fugacity follow from its volume?"
)
def gas(d: Derivation) -> None:
    ideal = d.result("ideal_volume", d.postulate(V_ideal, R * T / P, why="The ideal-gas law."))
    step = d.postulate(V_gas, Z * V_ideal, why="Z is the real volume over the ideal one.")
    volume = d.result("volume", d.substitute(step, ideal, why="Insert the ideal volume."))

    gibbs = Function("G")(T, P)
    step = d.postulate(dH_dP, Derivative(H_gas, P), why="How the enthalpy changes on compression at fixed T.")
    step = d.substitute(step, {H_gas: gibbs - T * gibbs.diff(T)}, why="H = G + TS, and S = −∂G/∂T.")
    step = d.differentiate(step, why="Mixed derivatives of G commute, which is a Maxwell relation.")
    step = d.substitute(step, {gibbs.diff(P, T): dV_dT, gibbs.diff(P): V_gas}, why="V = ∂G/∂P.")
    by_volume = d.result("enthalpy_slope", step)

    step = d.postulate(dV_dT, Derivative(volume.rhs, T), why="Tables give Z, so express the expansion by it.")
    expansion = d.result("expansion", d.differentiate(step, dZ_dT, why="Z depends on temperature too."))
    step = d.substitute(by_volume, expansion, volume, why="Insert the volume and its expansion.")
    slope = d.rewrite(step, -R * T**2 / P * dZ_dT, why="The ideal part cancels.")
    d.result("enthalpy_slope_from_Z", slope)

    step = d.postulate(dH_compress, Integral(dH_dP, (P, P, P1sat)), why="Compress the gas up to saturation.")
    step = d.substitute(step, slope, why="Insert the slope.")
    step = d.name_integral(step, Z_area, R, T, why="The 1/P stays inside, and makes dP into d ln P.")
    d.result("compression_enthalpy", step)

    deficit = d.postulate(V_deficit, R * T / P - V_gas, why="Unlike V itself, this stays finite as P → 0.")
    d.result("volume_deficit", deficit)
    step = d.postulate(
        R * T * log(f1 / P),
        Integral(V_gas - R * T / P, (P, 0, P)),
        why="RT d ln f = V dP, and f/P → 1 as P → 0.",
    )
    step = d.substitute(step, d.solve(deficit, V_gas, why="Express V by the deficit."), why="The ideal parts cancel.")
    step = d.name_integral(step, V_area, why="The area under the deficit comes from data.")
    step = d.solve(step, f1, why="Take the exponential.")
    d.result("fugacity", d.rewrite(step, P * exp(-V_area / (R * T)), why="So f is below P where the gas is dense."))
    d.illustrate(("fugacity",), V_area, 0, 500, T=298.15, P=1e6, V_area=193)
