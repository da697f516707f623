"""Small papers, worked out by hand, that reach each verdict."""

import pytest
from thermo.wilson import Wilson_gammas

from thermaudit.validation import audit

CHAIN = """
[symbols]
a = { unit = "", source = "measured" }
b = { unit = "", from = "2*a" }
c = { unit = "", from = "b + 1" }
d = { unit = "", from = "10*c" }
[tables.1]
columns = { a = { is = "a" }, b = { is = "b" }, c = { is = "c" }, d = { is = "d" } }
"""


def chain(write_paper, row, toml=CHAIN):
    return audit(write_paper(toml, table1=f"a,b,c,d\n{row}\n"))


@pytest.mark.parametrize(
    ("b", "verdict", "severity"),
    [
        ("2.460", "exact", None),
        ("2.5", "exact", None),
        ("2.470", "rounding", None),
        ("2.450", "rounding", None),
        ("2.471", "discrepant", "minor"),
        ("2.448", "discrepant", "minor"),
        ("2.473", "discrepant", "major"),
    ],
)
def test_the_edges_of_each_verdict(write_paper, b, verdict, severity):
    record = chain(write_paper, f"1.23,{b},-,-").checks[1]
    assert (record.verdict, record.severity) == (verdict, severity)
    assert (record.bounds, record.bounds_are) == (pytest.approx((2.45, 2.47)), "sound")


def test_a_declared_tolerance_gives_approximate(write_paper):
    toml = CHAIN + 'tolerance = { relative = "2 %", why = "read off a graph" }'
    assert "read off a graph" in chain(write_paper, "1.230,2.50,-,-", toml).checks[1].text
    assert chain(write_paper, "1.230,2.50,-,-", toml).checks[1].verdict == "approximate"
    assert chain(write_paper, "1.230,2.52,-,-", toml).checks[1].verdict == "discrepant"


def test_numbers_computed_from_a_slip_inherit_it(write_paper):
    result = chain(write_paper, "1.230,2.640,3.640,36.40")
    assert [record.verdict for record in result.checks] == ["source", "discrepant", "exact", "exact"]
    (finding,) = result.findings
    assert [record.printed for record in finding.inherited] == ["3.640", "36.40"]


def test_a_slip_that_was_only_in_print_does_not_spread(write_paper):
    result = chain(write_paper, "1.230,2.640,3.460,34.60")
    assert [record.verdict for record in result.checks] == ["source", "discrepant", "exact", "exact"]
    assert "only in print" in result.checks[2].text
    assert result.findings[0].inherited == []


def test_a_number_that_follows_from_neither_is_a_second_finding(write_paper):
    assert len(chain(write_paper, "1.230,2.640,3.999,39.99").findings) == 2


def test_an_input_used_twice_is_not_counted_as_two(write_paper):
    toml = CHAIN.replace('"b + 1"', '"hidden - a"').replace(
        "[tables", 'hidden = { unit = "", from = "a + 1" }\n[tables'
    )
    record = chain(write_paper, "1.2,-,1.02,-", toml).checks[1]
    assert (record.verdict, record.bounds) == ("discrepant", pytest.approx((1, 1)))


def test_what_cannot_be_recomputed_says_why(write_paper):
    assert (
        "b is not printed"
        in chain(write_paper, "-,-,3,-", CHAIN.replace('from = "2*a"', 'source = "x"')).checks[0].text
    )
    unpublished = chain(write_paper, "-,2,-,-", CHAIN.replace('source = "measured"', 'needs = "the raw data"')).checks[
        0
    ]
    assert (unpublished.verdict, "the raw data" in unpublished.text) == ("unverifiable", True)
    assert chain(write_paper, "0.0,2,-,-", CHAIN.replace("2*a", "1/a")).checks[1].verdict == "unverifiable"


def test_a_source_is_held_to_its_physical_bounds(write_paper):
    toml = '[tables.1]\nsource = "measured"\ncolumns = { x = { is = "x1" }, t = { is = "T", unit = "°C" } }'
    result = audit(write_paper(toml, table1="x,t\n1.00,-273\n1.01,-274\n"))
    assert [record.verdict for record in result.checks[:4]] == ["source", "source", "discrepant", "discrepant"]


ANTOINE = """
[symbols]
A = { unit = "", source = "fitted" }
B = { unit = "K", source = "fitted" }
C = { unit = "K", source = "fitted" }
P = { from = "10^(A - B/(T + C))", numbers_in = { P = "bar" } }
[tables.1]
columns = { A = { is = "A" }, B = { is = "B" }, C = { is = "C" } }
[tables.2]
columns = { t = { key = "T", unit = "°C" }, p = { is = "P", unit = "%s" } }
"""


@pytest.mark.parametrize(("unit", "causes"), [("kPa", []), ("mmHg", ["unit"]), ("kJ/mol", ["dimension"])])
def test_a_formula_in_stated_units_and_the_label_over_it(write_paper, unit, causes):
    rows = "".join(f"{t},{100 * 10 ** (4.07827 - 1343.943 / (t + 273.15 - 53.773)):.2f}\n" for t in (40, 70, 110))
    result = audit(write_paper(ANTOINE % unit, table1="A,B,C\n4.07827,1343.943,-53.773\n", table2=f"t,p\n{rows}"))
    assert [finding.cause.kind for finding in result.findings] == causes
    assert [r.verdict for r in result.checks if r.kind == "cell" and r.column == "p"] == ["exact"] * 3


def test_a_fit_to_the_rows_of_a_table_without_keys(write_paper):
    toml = """
    [symbols]
    u = { unit = "", source = "measured" }
    v = { unit = "", source = "measured" }
    [calculations]
    fit = { method = "line", x = "u", y = "v", over = "Table 1" }
    [tables.1.columns]
    u = { is = "u" }
    v = { is = "v" }
    residual = { is = "v - fit.slope*u - fit.intercept" }
    """
    result = audit(
        write_paper(toml, table1="u,v,residual\n0.00,0.00,-0.33\n1.00,2.00,0.67\n2.00,2.00,0.33\n3.00,-,-\n")
    )
    residuals = [record for record in result.checks if record.column == "residual"]
    assert [record.computed for record in residuals] == pytest.approx([-1 / 3, 2 / 3, -1 / 3])
    assert [record.verdict for record in residuals] == ["exact", "exact", "discrepant"]
    assert residuals[0].bounds_are == "estimate"


@pytest.mark.parametrize(
    ("condition", "verdict"),
    [
        ('holds = "a < b"', "exact"),
        ('holds = "b = 2*a + 0.01"', "rounding"),
        ('holds = "b = 2*a + 0.1"\nwithin = "0.2"', "approximate"),
        ('holds = "b = 2*a + 0.1"', "discrepant"),
        ('holds = "0 < a < 1.5"', "discrepant"),
    ],
)
def test_conditions(write_paper, condition, verdict):
    toml = f'{CHAIN}[[laws]]\nsays = "so"\nover = "Table 1"\n{condition}'
    assert chain(write_paper, "1.00,2.00,-,-\n2.00,4.00,-,-", toml).checks[-1].verdict == verdict


@pytest.mark.parametrize(("trend", "verdict"), [("rises", "exact"), ("falls", "discrepant")])
def test_a_trend_follows_its_key_and_not_the_order_of_the_rows(write_paper, trend, verdict):
    toml = f"""
    [tables.1]
    columns = {{ T = {{ key = "T", unit = "K" }}, P = {{ is = "P", unit = "Pa", source = "measured" }} }}
    [[claims]]
    says = "so"
    {trend} = "P"
    along = {{ T = "Table 1" }}
    """
    assert audit(write_paper(toml, table1="T,P\n320,9.0\n280,1.0\n300,4.0\n")).checks[-1].verdict == verdict


@pytest.mark.parametrize(
    ("latex", "verdict", "words"),
    [
        (r"G^E/RT + x_1\ln(x_1+\Lambda_{12}x_2) = -x_2\ln(x_2+\Lambda_{21}x_1)", "exact", "proved"),
        (r"G^E = RT(x_1\ln\gamma_1 + x_2\ln\gamma_2)", "exact", "proved"),
        (r"G^E = RT(x_1\ln(x_1+\Lambda_{12}x_2) + x_2\ln(x_2+\Lambda_{21}x_1))", "discrepant", "its left side is"),
        (r"G^E = RT(x_2\ln\gamma_1 + x_1\ln\gamma_2)", "discrepant", "its left side is"),
        (r"G^E = -R(x_1\ln(x_1+\Lambda_{12}x_2) + x_2\ln(x_2+\Lambda_{21}x_1))", "discrepant", "dimensions"),
        (r"G^E = RTg", "unverifiable", "does not fix g"),
    ],
)
def test_equations(write_paper, latex, verdict, words):
    toml = f"symbols.g.unit = ''\n[equations.1]\nlatex = '{latex}'\nagainst = 'wilson.excess_gibbs'"
    (record,) = audit(write_paper(toml)).checks
    assert record.verdict == verdict
    assert words in record.text


def test_a_wrong_parameter_is_blamed_once(altered):
    result = audit(altered("gerasymchuk-2020", ("table3.csv", "6.623", "6.263")))
    assert [record.printed for record in result.checks if record.kind == "cell" and record.severity] == ["6.263"]


def test_the_printed_root_is_taken_among_several(write_paper, pick):
    toml = """
    [symbols]
    x1_az = { value = "0.1" }
    [calculations]
    azeotrope = { method = "wilson_azeotrope" }
    [tables.1.columns]
    g1 = { is = "gamma1_az", source = "measured" }
    g2 = { is = "gamma2_az", source = "measured" }
    L12 = { is = "Lambda12", from = "azeotrope.Lambda12" }
    L21 = { is = "Lambda21", from = "azeotrope.Lambda21" }
    """
    first, second = Wilson_gammas([0.1, 0.9], [[1, 0.2], [7.0, 1]])
    result = audit(write_paper(toml, table1=f"g1,g2,L12,L21\n{first:.7f},{second:.7f},0.200,7.00\n"))
    assert [(r.verdict, len(r.working.roots)) for r in pick(result, column="L")] == [("exact", 2)] * 2
