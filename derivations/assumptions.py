"""The named assumptions that results rest on."""

from .relation import Assumption

WILSON_MODEL = Assumption(
    "Wilson's model",
    "The liquid's excess Gibbs energy has Wilson's form.",
    "It cannot give two liquid phases, or a maximum in γ.",
)
CONSTANT_WILSON_ENERGIES = Assumption(
    "constant energies",
    "Wilson's pair energies and the ratio of the molar volumes do not change with temperature.",
    "Over more than a few tens of kelvins the energies drift. Hᴱ suffers first, and Cpᴱ more.",
)
IDEAL_SOLUTION = Assumption(
    "ideal solution", "The liquid is an ideal solution.", "Only very similar molecules mix ideally."
)
IDEAL_VAPOUR = Assumption(
    "ideal vapour",
    "The vapour is an ideal gas.",
    "It fails above a few bar, and at any pressure for vapours that associate, as carboxylic acids do.",
)
SMALL_LIQUID_VOLUME = Assumption(
    "small liquid volume",
    "The liquid's molar volume is negligible beside the vapour's.",
    "It fails towards the critical point, where the two volumes meet.",
)
CONSTANT_VAPORISATION_ENTHALPY = Assumption(
    "constant enthalpy of vaporisation",
    "The enthalpy of vaporisation does not change over the temperature range.",
    "The enthalpy falls with temperature, to zero at the critical point, so the line curves over a wide range.",
)
PURE_GAS = Assumption(
    "pure gas",
    "Component 2 does not evaporate, so the gas is pure component 1.",
    "It fails once the solvent's vapour pressure is a noticeable part of the total.",
)
SIMPLE_VOLUME_CORRECTION = Assumption(
    "simple volume correction",
    "In the small ratio of liquid to gas volume, the partial volume is the pure liquid's and the gas is ideal.",
    "It fails near the gas's critical point, where the correction is no longer small.",
)
PRESSURE_SPARES_THE_LIQUID = Assumption(
    "pressure spares the liquid",
    "The liquid's excess properties do not change with pressure.",
    "At tens of bar the Poynting correction reaches several per cent.",
)
POWER_LAW = Assumption(
    "power law",
    "The total pressure is a constant plus a power of x₁.",
    "It cannot have an azeotrope, and with a large exponent it breaks Henry's law.",
)
SMALL_STEP = Assumption(
    "small step",
    "A slope stays constant over one step, as in Euler's method.",
    "Where y is close to x the equation is stiff, and a fixed step overshoots.",
)
SYMMETRIC_SOLVATION = Assumption(
    "symmetric solvation",
    "Molecules are free or solvated in unlike pairs, and an ideal mass-action law divides them.",
    "It leaves out association of like molecules, and solvation by more than one.",
)
ADDITIVE_VOLUMES = Assumption(
    "additive volumes",
    "Free and solvated molecules each keep a molar volume of their own.",
    "It fails where packing matters more than pairing, as with molecules of very different size.",
)
ANALOGY_WITH_VOLUME = Assumption(
    "analogy with volume",
    "This property is assumed to add up as the volume does. That is our analogue, not a law.",
    "A vapour pressure of this form need not obey Raoult's law at the ends.",
)
SECOND_VIRIAL = Assumption(
    "second virial coefficient",
    "The vapour obeys the virial equation cut off after B, and the liquid cannot be compressed.",
    "It fails above about half the critical density, and for vapours that associate.",
)
