import pytest
import sympy as sp
from sympy import exp, log

from thermaudit.derivations.calculus import Area, Rate, with_rates
from thermaudit.derivations.notation import writer
from thermaudit.derivations.notation.reader import read_expression
from thermaudit.derivations.notation.tokens import Vocabulary
from thermaudit.derivations.symbols import ALSO_WRITTEN, GE, SE, SYMBOLS, A, B, Lambda12, P1sat, R, T, gamma1, x1, x2
from thermaudit.units import InputError

VOCABULARY = Vocabulary(SYMBOLS.values(), ALSO_WRITTEN)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (r"G^E/RT", GE / (R * T)),
        (r"TS^{E}", T * SE),
        (r"RT \ln\gamma_1", R * T * log(gamma1)),
        (r"x_1 \ln x_1 + x_2\,\ln x_2", x1 * log(x1) + x2 * log(x2)),
        ("Λ₁₂x₂ − x₁²", Lambda12 * x2 - x1**2),
        (r"\frac{\mathbf{x}_2}{x_{1}}\left[ 1 \right]^2", x2 / x1),
        (r"P^0_1 + P_1{}^O + P₁° + P1sat", 4 * P1sat),
        ("Lambda12*x1**-2", Lambda12 / x1**2),
        ("-x1^2", -(x1**2)),
        ("1.5e-3*T", sp.Rational(3, 2000) * T),
        ("e^{A/T + B}", exp(A / T + B)),
        (r"\log_{10}(x1) - lg x1", 0),
        ("A/T*B", A * B / T),
    ],
)
def test_reading(text, expected):
    assert read_expression(text, VOCABULARY) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("print(1)", "character 1 .*'print' is not a declared symbol"),
        ('__import__("os")', "not a declared symbol"),
        ("x1 + gama1", "character 6 .*Did you mean 'gamma1'"),
        ("x_{12}", "not a declared symbol"),
        ("x12", "a number cannot follow"),
        (r"x_1 \quad (5)", "a number cannot follow"),
        ("1/2 x1", "how far the denominator reaches"),
        ("ln x1 T", "how far the function's argument reaches"),
        ("ln P/P0", "whole fraction"),
        ("log(x1)", "either base"),
        ("T^0", "label"),
        ("(x1 + x2", "the end"),
        ("(x1]", "character 4"),
        ("1/0", "no real value"),
        ("9^9^9^9", "character 4"),
        ("9^(9^(9^9))", "too large"),
        ("(" * 100 + "1" + ")" * 100, "nested"),
    ],
)
def test_what_is_unknown_or_ambiguous_is_refused_with_its_place(text, message):
    with pytest.raises(InputError, match=message):
        read_expression(text, VOCABULARY)


@pytest.mark.parametrize("symbol", SYMBOLS.values(), ids=str)
def test_every_symbol_reads_back_from_its_latex_and_its_name(symbol):
    if isinstance(symbol, Rate):
        assert with_rates(read_expression(symbol.latex, VOCABULARY), [symbol]) == symbol
    elif not isinstance(symbol, Area):
        assert read_expression(symbol.latex, VOCABULARY) == symbol
    assert read_expression(symbol.name, VOCABULARY) == symbol


def test_writing():
    assert writer.text(GE / 2 + log(x1 + Lambda12 * x2)) == "0.5·Gᴱ + ln(x₁ + Λ₁₂·x₂)"
    assert writer.latex(-log(x1 + Lambda12 * x2)) == r"- \ln(x_1 + \Lambda_{12} x_2)"
