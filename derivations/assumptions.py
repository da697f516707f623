"""The named assumptions that results rest on."""

from .relation import Assumption

WILSON_MODEL = Assumption("Wilson's model", "The liquid's excess Gibbs energy has Wilson's form.")
CONSTANT_WILSON_ENERGIES = Assumption(
    "constant energies", "Wilson's pair energies and the ratio of the molar volumes do not change with temperature."
)
IDEAL_SOLUTION = Assumption("ideal solution", "The liquid is an ideal solution.")
IDEAL_VAPOUR = Assumption("ideal vapour", "The vapour is an ideal gas.")
SMALL_LIQUID_VOLUME = Assumption("small liquid volume", "The liquid's molar volume is negligible beside the vapour's.")
CONSTANT_VAPORISATION_ENTHALPY = Assumption(
    "constant enthalpy of vaporisation", "The enthalpy of vaporisation does not change over the temperature range."
)
PURE_GAS = Assumption("pure gas", "Component 2 does not evaporate, so the gas is pure component 1.")
SIMPLE_VOLUME_CORRECTION = Assumption(
    "simple volume correction",
    "In the small ratio of liquid to gas volume, the partial volume is the pure liquid's and the gas is ideal.",
)
PRESSURE_SPARES_THE_LIQUID = Assumption(
    "pressure spares the liquid", "The liquid's excess properties do not change with pressure."
)
POWER_LAW = Assumption("power law", "The total pressure is a constant plus a power of x₁.")
SMALL_STEP = Assumption("small step", "A slope stays constant over one step, as in Euler's method.")
SYMMETRIC_SOLVATION = Assumption(
    "symmetric solvation", "Molecules are free or solvated in unlike pairs, and an ideal mass-action law divides them."
)
ADDITIVE_VOLUMES = Assumption("additive volumes", "Free and solvated molecules each keep a molar volume of their own.")
ANALOGY_WITH_VOLUME = Assumption(
    "analogy with volume", "This property is assumed to add up as the volume does. That is our analogue, not a law."
)
