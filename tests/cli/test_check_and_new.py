import json
from pathlib import Path

import pytest

LOST_SIGN = r"'G^E = RT (x_1 \ln(x_1 + \Lambda_{12} x_2) + x_2 \ln(x_2 + \Lambda_{21} x_1))'"


def test_check_prints_one_record_or_an_echo(run):
    record = json.loads(run(f"check {LOST_SIGN} --json").stdout)
    assert (record["kind"], record["verdict"], record["cause"]["kind"]) == ("equation", "discrepant", "sign")
    result = run(f"check {LOST_SIGN} --against wilson.excess_gibbs --strict")
    assert result.exit_code == 1
    assert "Read as:  Gᴱ = R·T·(" in result.stdout
    assert "Verdict:  exact" in run("check '-GE + HE = T*S' --map S=SE").stdout
    assert "balance" in run("check 'H - T*S' --symbol H=kJ/mol --symbol 'S=J/(mol K)'").stdout


@pytest.mark.parametrize("text", ["print(1)", '__import__("os").mkdir("ran")', "GE = HE - T*SE; x"])
def test_check_refuses_what_it_cannot_read(run, text):
    result = run(f"check '{text}' --json")
    assert (result.exit_code, result.stdout, Path("ran").exists()) == (2, "", False)
    assert "at character" in result.stderr


def test_new_starts_a_folder_and_overwrites_nothing(run):
    assert run("new mine").exit_code == run("audit mine --strict").exit_code == 0
    Path("mine/paper.toml").write_text("my work")
    assert run("new mine --from gerasymchuk-2019").exit_code == 2
    assert Path("mine/paper.toml").read_text() == "my work"
    assert not Path("mine/table3.csv").exists()
    assert run("new copy --from gerasymchuk-2019").exit_code == 0
    assert len(list(Path("copy").iterdir())) == 6
