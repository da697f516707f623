from sympy import Derivative

from ..assumptions import IDEAL_VAPOUR
from ..catalogue import derivation
from ..steps import Derivation
from ..symbols import P1sat, P2sat, dP_dx1, henry1, henry2, x1, x2


@derivation(
    "limiting_slopes",
    "What Raoult's and Henry's laws require of any P(x)",
    "Which slopes can a liquid line have at its two ends?",
)
def limiting_slopes(d: Derivation) -> None:
    for henry, line, dilute in ((henry1, henry1 * x1 + P2sat * x2, 1), (henry2, P1sat * x1 + henry2 * x2, 2)):
        step = d.postulate(
            dP_dx1,
            Derivative(line, x1),
            IDEAL_VAPOUR,
            why=f"Where component {dilute} is dilute it follows Henry's law, and the other follows Raoult's.",
        )
        step = d.differentiate(step, why="This is the slope of the liquid line at that end.")
        d.result(henry.name, d.solve(step, henry, why="A partial pressure is positive, so this must be too."))
    d.illustrate(("henry2",), dP_dx1, 0, 80e3, P1sat=55e3, dP_dx1=40e3)
