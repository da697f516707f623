"""The shared catalogue of dimensioned symbols. Its order is the order of a generated function's arguments."""

import sympy as sp

from ..units.variable import FRACTION, POSITIVE, REAL, TEMPERATURE, Domain, Variable

SYMBOLS: dict[str, Variable] = {}
# Other ways that papers write a symbol, besides its name and its own LaTeX.
ALSO_WRITTEN: dict[str, tuple[str, ...]] = {}


def _symbol(name: str, latex: str, unit: str, meaning: str, domain: Domain = REAL, *also: str) -> Variable:
    SYMBOLS[name] = Variable(name, latex, unit, meaning, domain)
    ALSO_WRITTEN[name] = also
    return SYMBOLS[name]


def _pair(name: str, latex: str, unit: str, meaning: str, domain: Domain = REAL, *also: str) -> list[Variable]:
    """One symbol for each component of a binary mixture: # is the component, and @ is the other one."""
    pair = []
    for own, other in ("12", "21"):
        index = str.maketrans("#@", own + other)
        texts = [text.translate(index) for text in (name, latex, unit, meaning)]
        pair.append(_symbol(texts[0], texts[1], texts[2], texts[3], domain, *(t.translate(index) for t in also)))
    return pair


# The state
x1, x2 = _pair("x#", "x_#", "", "the mole fraction of component # in the liquid", FRACTION, "X_#")
x1_az = _symbol("x1_az", r"x_1^{\mathrm{az}}", "", "the mole fraction of component 1 at the azeotrope", FRACTION)
y1, y2 = _pair("y#", "y_#", "", "the mole fraction of component # in the vapour", FRACTION, "Y_#")
T = _symbol("T", "T", "K", "the temperature", TEMPERATURE)
P = _symbol("P", "P", "Pa", "the pressure", POSITIVE, "p")
n = _symbol("n", "n", "mol", "the total amount", POSITIVE)
n1, n2 = _pair("n#", "n_#", "mol", "the amount of component #", POSITIVE)
R = _symbol("R", "R", "J/(mol K)", "the molar gas constant", POSITIVE)

# Wilson's parameters
Lambda12, Lambda21 = _pair("Lambda#@", r"\Lambda_{#@}", "", "Wilson's parameter Λ#@", POSITIVE)
V1, V2 = _pair("V#", "V_#", "m^3/mol", "the molar volume of pure liquid #", POSITIVE, "V_#^L")
dlambda12, dlambda21 = _pair("dlambda#@", r"\Delta\lambda_{#@}", "J/mol", "Wilson's energy difference λ#@ − λ##")
lambda11, lambda22 = _pair("lambda##", r"\lambda_{##}", "J/mol", "the energy of a #–# pair")
lambda12, lambda21 = _pair("lambda#@", r"\lambda_{#@}", "J/mol", "the energy of a #–@ pair")
slope12, slope21 = _pair("slope#@", r"A_{\Lambda_{#@}}", "K", "the slope of ln Λ#@ against 1/T")
intercept12, intercept21 = _pair("intercept#@", r"B_{\Lambda_{#@}}", "", "the intercept of ln Λ#@ against 1/T")

# Activity and excess functions
gamma1, gamma2 = _pair("gamma#", r"\gamma_#", "", "the activity coefficient of component #", POSITIVE)
gamma1_inf, gamma2_inf = _pair(
    "gamma#_inf", r"\gamma_#^{\infty}", "", "the activity coefficient of component # at infinite dilution", POSITIVE
)
gamma1_az, gamma2_az = _pair(
    "gamma#_az", r"\gamma_#^{\mathrm{az}}", "", "the activity coefficient of component # at the azeotrope", POSITIVE
)
GE = _symbol("GE", r"G^{\mathrm{E}}", "J/mol", "the excess Gibbs energy")
HE = _symbol("HE", r"H^{\mathrm{E}}", "J/mol", "the excess enthalpy")
SE = _symbol("SE", r"S^{\mathrm{E}}", "J/(mol K)", "the excess entropy")
CpE = _symbol("CpE", r"C_p^{\mathrm{E}}", "J/(mol K)", "the excess heat capacity", REAL, "C_P^E")
gibbs_duhem_sum = _symbol("gibbs_duhem_sum", r"\Sigma_{\mathrm{GD}}", "", "the Gibbs–Duhem sum")
stability = _symbol("stability", r"\Gamma", "", "the thermodynamic factor, which is positive in a stable liquid")

# Vapour–liquid equilibrium
P_az = _symbol("P_az", r"P^{\mathrm{az}}", "Pa", "the pressure of the azeotrope", POSITIVE, "P_{az}", "p^{az}")
P1sat, P2sat = _pair(
    "P#sat",
    r"P_#^{0}",
    "Pa",
    "the vapour pressure of pure component #",
    POSITIVE,
    *(f"{letter}_#^{{{mark}}}" for letter in "Pp" for mark in ("0", "O", "o", r"\circ", "s", "sat")),
)
P1, P2 = _pair("P#", "P_#", "Pa", "the partial pressure of component #", REAL, "p_#")
alpha = _symbol("alpha", r"\alpha", "", "the relative volatility", POSITIVE, r"\alpha_{12}")

# Vaporisation of a pure substance
A = _symbol("A", "A", "K", "the slope of ln P against 1/T")
B = _symbol("B", "B", "", "the intercept of ln P against 1/T")
P_unit = _symbol("P_unit", r"P_{\mathrm{unit}}", "Pa", "the unit in which the logarithm takes the pressure", POSITIVE)
T0 = _symbol("T0", "T_0", "K", "the temperature of a known point", TEMPERATURE)
P0 = _symbol("P0", "P_0", "Pa", "the pressure of a known point", POSITIVE)
dT = _symbol("dT", r"\mathrm{d}T", "K", "a small change of temperature")
dP = _symbol("dP", r"\mathrm{d}P", "Pa", "a small change of pressure")
dP_dT = _symbol("dP_dT", r"\frac{\mathrm{d}P}{\mathrm{d}T}", "Pa/K", "the slope of the vapour-pressure curve")
V_gas = _symbol("V_gas", r"V^{\mathrm{g}}", "m^3/mol", "the molar volume of the gas", POSITIVE)
V_liquid = _symbol("V_liquid", r"V^{\mathrm{l}}", "m^3/mol", "the molar volume of the liquid", POSITIVE)
S_gas = _symbol("S_gas", r"S^{\mathrm{g}}", "J/(mol K)", "the molar entropy of the gas")
S_liquid = _symbol("S_liquid", r"S^{\mathrm{l}}", "J/(mol K)", "the molar entropy of the liquid")
dH_vap = _symbol("dH_vap", r"\Delta H_{\mathrm{vap}}", "J/mol", "the enthalpy of vaporisation")

# Exact in the SI since 2019.
CONSTANTS: dict[Variable, sp.Expr] = {R: sp.Rational("8.31446261815324")}
# Symbols that others fix by definition. They keep formulas short, and are never arguments.
DEPENDENT: dict[Variable, sp.Expr] = {
    x2: 1 - x1,
    y2: 1 - y1,
    lambda11: lambda12 - dlambda12,
    lambda22: lambda12 - dlambda21,
    lambda21: lambda12,
}


def independent(expression: sp.Expr) -> sp.Expr:
    """The expression without dependent symbols."""
    return expression.xreplace(DEPENDENT)
