"""The named assumptions that results rest on."""

from .relation import Assumption

WILSON_MODEL = Assumption("Wilson's model", "The liquid's excess Gibbs energy has Wilson's form.")
CONSTANT_WILSON_ENERGIES = Assumption(
    "constant energies", "Wilson's pair energies and the ratio of the molar volumes do not change with temperature."
)
IDEAL_VAPOUR = Assumption("ideal vapour", "The vapour is an ideal gas.")
SMALL_LIQUID_VOLUME = Assumption("small liquid volume", "The liquid's molar volume is negligible beside the vapour's.")
CONSTANT_VAPORISATION_ENTHALPY = Assumption(
    "constant enthalpy of vaporisation", "The enthalpy of vaporisation does not change over the temperature range."
)
