import csv
from pathlib import Path

import pytest


def example(run, method):
    Path(f"{method}.csv").write_text(run(f"reduce {method} --example").stdout, encoding="utf-8")
    return f"reduce {method} {method}.csv --out out"


@pytest.mark.parametrize(
    ("method", "table", "heading", "published", "closeness"),
    [
        ("azeotrope", "parameters", "Lambda12", 9.249, 1e-3),
        ("tensimetry", "limits", "P_limit/Pa", 5080, 1e-3),
        ("solubility", "properties", "dH_solution/(J/mol)", -18890, 0.01),
        ("solvation", "parameters", "sigma_rho/%", 0.046, 0.01),
    ],
)
def test_each_example_gives_its_papers_numbers(run, method, table, heading, published, closeness):
    assert run(example(run, method)).exit_code == 0
    with open(f"out/{table}.csv", encoding="utf-8") as file:
        first = next(csv.DictReader(file))
    assert float(first[heading]) == pytest.approx(published, rel=closeness)
    assert any(name.startswith("u(") and value for name, value in first.items())
    assert list(Path("out").glob("*.svg"))


def test_the_gas_can_be_ideal_or_a_table(run):
    line = example(run, "solubility")
    Path("z.csv").write_text("T/K,P/bar,Z\n270,10,0.95\n270,40,0.8\n330,10,0.95\n330,40,0.8\n")
    assert "an ideal gas" in run(f"{line} --fluid ideal").stdout
    assert "a table of Z" in run(f"{line} --z-table z.csv").stdout


@pytest.mark.parametrize(
    ("method", "content", "message"),
    [
        ("solubility", "T/K,x1,P/Pa\n300,0.5,1", "say what the gas is"),
        ("solvation", "x1,rho/(g/mL)\n0,1\n1,2", "--m1"),
        ("solvation", "x1,nD\n0,1.3\n0.5,1.36\n1,1.4", "too few mixtures"),
        ("azeotrope", "T/K,x1,P/Pa,P1sat/Pa,P2sat/Pa\n300,0.5,30,10,10", "no Wilson parameters"),
        ("tensimetry", "T/K,x1,P/Pa\n300,0.5,30", "no column of masses"),
    ],
)
def test_a_method_that_cannot_run_says_why_and_writes_nothing(run, method, content, message):
    Path("data.csv").write_text(content)
    result = run(f"reduce {method} data.csv --out out")
    assert (result.exit_code, message in result.stderr, Path("out").exists()) == (2, True, False)
