from sympy import Abs, Derivative, Function, Integral, S, log

from ...units.variable import NON_NEGATIVE, POSITIVE, TEMPERATURE, Variable
from ..assumptions import IDEAL_VAPOUR, PRESSURE_SPARES_THE_LIQUID
from ..calculus import rate
from ..catalogue import derivation
from ..relation import Equation
from ..steps import Derivation
from ..symbols import GE, HE, P1, P2, P, R, T, dgamma1_dx1, dgamma2_dx1, gamma1, gamma2, x1, x2, y1, y2

g = Variable("g", "g", "", "the reduced excess Gibbs energy, Gᴱ/RT")
dg_dx1 = rate("dg_dx1", g, x1, "", "the slope of Gᴱ/RT")
dT_dx1 = rate("dT_dx1", T, x1, "K", "the slope of the boiling temperature")
L = Variable("L", "L", "", "the logarithm of γ₁/γ₂")
delta = Variable("delta", r"\delta", "", "the slope of Gᴱ/RT, less ln(γ₁/γ₂)")
net = Variable("net", r"A_{\mathrm{net}}", "", "the area under ln(γ₁/γ₂), with its sign")
whole = Variable("whole", r"A_{\mathrm{abs}}", "", "the area under |ln(γ₁/γ₂)|", POSITIVE)
D = Variable("D", "D", "", "the net area, in per cent of the whole", NON_NEGATIVE)
J = Variable("J", "J", "", "Herington's allowance for the heat of mixing")
T_max = Variable("T_max", r"T_{\max}", "K", "the highest boiling temperature", TEMPERATURE)
T_min = Variable("T_min", r"T_{\min}", "K", "the lowest boiling temperature", TEMPERATURE)
gap = Variable("gap", "I", "", "the gap between two routes to ln γ at infinite dilution, in per cent", NON_NEGATIVE)


@derivation(
    "consistency",
    "Consistency tests for vapour–liquid data",
    "What must measured T, P, x and y obey, if they are right?",
)
def consistency(d: Derivation) -> None:
    for index, partial, y, gamma in ((1, P1, y1, gamma1), (2, P2, y2, gamma2)):
        step = d.assume(d.recall(f"vle.partial_pressure{index}"), IDEAL_VAPOUR, {partial: y * P}, why="Dalton's law.")
        d.result(f"measured_gamma{index}", d.solve(step, gamma, why="So each point measures this γ."))

    step = d.postulate(g, GE / (R * T), why="The tests work with Gᴱ in units of RT.")
    gibbs = d.substitute(step, d.recall("excess.gibbs"), why="Each point measures it too.")
    d.result("reduced_gibbs", gibbs)
    ratio = d.postulate(L, log(gamma1) - log(gamma2), why="The pressure all but cancels in this, and y does not.")
    d.result("log_ratio", ratio)

    step = d.postulate(dg_dx1, Derivative(gibbs.rhs, x1), PRESSURE_SPARES_THE_LIQUID, why="Follow g along an isotherm.")
    step = d.differentiate(step, dgamma1_dx1, dgamma2_dx1, why="Both γ change with the composition.")
    step = d.substitute(step, d.recall("duhem_margules.activity_slope"), why="Gibbs–Duhem ties their slopes together.")
    slope = d.rewrite(step, L, ratio, why="The slopes cancel. Two measured things must agree, and so data can fail.")
    residual = d.postulate(
        delta, dg_dx1 - slope.rhs, *slope.assumptions, why="The point and direct tests measure this."
    )
    d.result("residual", residual)

    curve = Function("g")(x1)
    step = d.postulate(net, Integral(L, (x1, 0, 1)), *slope.assumptions, why="The area test adds it up over the range.")
    step = d.substitute(step, {L: curve.diff(x1)}, why="In consistent data, L is the slope of g.")
    with d.unrecorded():
        step = d.integrate(step, why="")
    ends = {curve.subs(x1, 0): S.Zero, curve.subs(x1, 1): S.Zero}
    d.substitute(step, ends, why="The integral is g(1) − g(0), and a pure liquid has no excess.")
    d.result("area_deviation", d.postulate(D, 100 * Abs(net) / whole, why="So this should be zero."))

    shape = Function("q")(x1)
    step = d.postulate(dg_dx1, Derivative(x1 * x2 * shape, x1), why="Write g as x₁x₂q, where q stays finite.")
    step = d.differentiate(step, why="At x₁ = 0 this is q, and at x₁ = 1 it is −q.")
    why = "So the ends of g/(x₁x₂) are those of ±L. The infinite-dilution test compares them."
    d.result("dilution_gap", d.postulate(gap, 100 * Abs(residual.rhs / L), *slope.assumptions, why=why))

    for index, gamma, other, weight in ((1, gamma1, gamma2, x2), (2, gamma2, gamma1, -x1)):
        with d.unrecorded():
            of_other = d.solve(d.substitute(ratio, {L: slope.lhs}, why=""), log(other), why="")
            step = d.solve(d.substitute(gibbs, of_other, why=""), log(gamma), why="")
        why = "Solved for γ, g and its slope predict P and y. Van Ness and Fredenslund compare those with the data."
        tangent = d.rewrite(Equation(step.lhs, step.rhs, slope.assumptions), g + weight * dg_dx1, why=why)
        d.result(f"gamma{index}", tangent)

    step = d.postulate(delta, Derivative(g, T) * dT_dx1, why="Along an isobar T changes too, which adds to the slope.")
    step = d.substitute(step, {Derivative(g, T): -HE / (R * T**2)}, why="The Gibbs–Helmholtz equation gives its size.")
    d.result("isobaric_residual", step)
    step = d.postulate(
        J, 150 * (T_max - T_min) / T_min, why="Hᴱ is seldom known. This is Herington's guess, not a law."
    )
    d.result("herington_allowance", step)
    d.illustrate(("isobaric_residual",), HE, -2000, 2000, HE=800, T=350, dT_dx1=-25)
