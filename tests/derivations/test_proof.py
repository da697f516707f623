import mpmath
import pytest
import sympy as sp
from sympy import exp, log, sqrt

from thermaudit.derivations import catalogue
from thermaudit.derivations.proof import prove
from thermaudit.derivations.steps import Derivation, DerivationError
from thermaudit.derivations.symbols import GE, B, Lambda12, P, T, gamma1, x1, x2


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (x1**2 - x2**2, x1 - x2),
        (log(x1 * x2 / Lambda12), log(x1) + log(x2) - log(Lambda12)),
        (log(1 - x1**2), log(x2) + log(1 + x1)),
        (exp(B / (1 + x1)) * exp(B * x1 / (1 + x1)), exp(B)),
        (sqrt(x2**2 * Lambda12), x2 * sqrt(Lambda12)),
        (exp(B * log(x2)), x2**B),
        (log(6 * x1), log(2) + log(3) + log(x1)),
    ],
)
def test_identities_are_proved(left, right):
    assert prove(left, right).outcome == "proved"


@pytest.mark.parametrize(
    ("left", "right"),
    [(log(x1 + x1 * x2), log(x1) + log(x2)), (sqrt(B**2), B), (x1 * (1 + sp.Rational(1, 10**40)), x1)],
)
def test_a_refutation_comes_with_a_counterexample_that_holds(left, right):
    proof = prove(left, right)
    assert proof.outcome == "refuted"
    point = {symbol: sp.Rational(value) for symbol, value in proof.counterexample.point.items()}
    with mpmath.workdps(50):
        for side, value in ((left, proof.counterexample.left), (right, proof.counterexample.right)):
            assert abs(mpmath.mpf(side.subs(x2, 1 - x1).subs(point).evalf(55)) - value) < 1e-45
    assert proof.counterexample.left != proof.counterexample.right


def test_agreement_at_every_sample_is_no_proof():
    assert prove(x1 * (1 + sp.Rational(1, 10**80)), x1).outcome == "undecided"


def test_a_wrong_tidy_form_stops_the_derivation():
    d = Derivation("trial", "", "", catalogue.relation)
    start = d.postulate(gamma1, x1 * x2, why="")
    assert d.rewrite(start, x1 - x1**2, why="").rhs == x1 - x1**2
    with pytest.raises(DerivationError, match="refuted"):
        d.rewrite(start, x1 + x1**2, why="")


def test_a_result_of_the_wrong_dimension_is_refused():
    d = Derivation("trial", "", "", catalogue.relation)
    with pytest.raises(ValueError, match="GE is in J/mol"):
        d.result("wrong", d.postulate(GE, P * T, why=""))


@pytest.mark.parametrize("name", catalogue.titles())
def test_every_step_gives_its_reason_and_every_result_compiles(name):
    derivation = catalogue.derive(name)
    assert all(step.why.endswith(".") for step in derivation.steps)
    assert derivation.results
    for relation in derivation.results.values():
        assert list(relation.function.__signature__.parameters) == [a.name for a in relation.arguments]


def test_assumptions_are_inherited():
    def names(relation):
        return {assumption.name for assumption in catalogue.relation(relation).stated.assumptions}

    assert names("wilson.gamma1") == {"Wilson's model"}
    assert names("wilson.bubble_pressure") == {"Wilson's model", "ideal vapour", "small liquid volume"}
    assert names("clausius_clapeyron.slope") == set()
    assert len(names("clausius_clapeyron.pressure")) == 3
