import json
import math
import re
import shutil
import subprocess
import sys

import nbformat
import pytest

from thermaudit.derivations import catalogue, derive, excess_model
from thermaudit.derivations.exercises import blank_steps, mark
from thermaudit.derivations.notation import writer
from thermaudit.reports import write_reports
from thermaudit.reports.files import write_files
from thermaudit.reports.lessons.content import lesson
from thermaudit.reports.lessons.formats import written
from thermaudit.reports.lessons.latex import as_latex
from thermaudit.reports.lessons.site import lesson_pages, site_files


def test_the_site_is_linked_typeset_and_offline(tmp_path):
    write_files(tmp_path, site_files(lesson_pages(None)))
    assert {page.stem for page in tmp_path.iterdir()} == {"index", *catalogue.titles()}
    for page in tmp_path.iterdir():
        html = page.read_text(encoding="utf-8")
        assert all((tmp_path / link).is_file() for link in re.findall(r'<a href="([^"]*)"', html))
        assert "<code>" not in html
        assert "no finite value" not in html
    assert 'href="clausius_clapeyron' not in (tmp_path / "margules.html").read_text(encoding="utf-8")
    assert 'href="vle.html"' in (tmp_path / "wilson-vle.html").read_text(encoding="utf-8")


def test_an_audit_links_to_its_lessons(audited, tmp_path):
    write_reports([audited("gerasymchuk-2019")], tmp_path)
    links = set(re.findall(r'href="(lessons/[^"]*)"', (tmp_path / "gerasymchuk-2019.html").read_text(encoding="utf-8")))
    assert "lessons/wilson.html" in links
    assert all((tmp_path / link).is_file() for link in links)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_every_lesson_compiles_with_pdflatex(tmp_path):
    derivations = [*map(derive, catalogue.titles()), excess_model("R*T*x1*x2*(α + β_1*x1)")]
    source = as_latex([block for derivation in derivations for block in lesson(derivation)])
    assert "[U+" not in source
    (tmp_path / "all.tex").write_text(source, encoding="utf-8")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "-no-shell-escape", "all.tex"]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace", check=False)
    assert result.returncode == 0, result.stdout[-1500:]


@pytest.mark.filterwarnings("ignore:More than 20 figures")
def test_every_notebook_runs_from_top_to_bottom(capsys):
    import matplotlib.pyplot as plt

    plt.switch_backend("agg")
    for derivation in [*map(derive, catalogue.titles()), excess_model("w*x1*x2", {"w": "kJ/mol"})]:
        notebook, names = written(derivation, "", "ipynb", False), {}
        nbformat.validate(nbformat.reads(notebook, 4))
        for cell in json.loads(notebook)["cells"]:
            if cell["cell_type"] == "code":
                exec(cell["source"], names)
        assert " = " in capsys.readouterr().out
        assert plt.gca().lines
        plt.close("all")


def test_an_exported_module_needs_only_numpy(tmp_path):
    (tmp_path / "model.py").write_text(written(derive("wilson"), "", "python", False), encoding="utf-8")
    code = "import model, sys; print(model.gamma1(0.3, 6.686, 1.617), {'sympy', 'pint'} & set(sys.modules))"
    gamma, loaded = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, text=True).split()
    first, second = 0.3 + 6.686 * 0.7, 0.7 + 1.617 * 0.3
    assert float(gamma) == pytest.approx(math.exp(0.7 * (6.686 / first - 1.617 / second)) / first)
    assert loaded == "set()"


@pytest.mark.parametrize("name", catalogue.titles())
def test_an_export_agrees_with_the_generated_function(name):
    derivation, module = derive(name), {}
    exec(written(derivation, "", "python", False), module)
    for found in derivation.results.values():
        values = [300.0 if a.unit == "K" else 0.31 + 0.02 * i for i, a in enumerate(found.arguments)]
        assert module[found.name.partition(".")[2]](*values) == pytest.approx(found.kernel.floats(*values), abs=1e-9)


def test_displays_in_jupyter(audited):
    assert r"$$\ln \gamma_1^" in derive("margules")._repr_markdown_()
    assert r"\Lambda_{12}" in derive("wilson").function("gamma1")._repr_markdown_()
    result = audited("gerasymchuk-2019")
    assert result._repr_html_().count("<li>") == len(result.findings)


def test_an_exercise_hides_its_answers():
    wilson = derive("wilson")
    answer = writer.text(wilson.results["wilson.gamma1_inf"].stated.rhs)
    assert answer in written(wilson, "", "text", False)
    assert answer not in written(wilson, "", "text", True)
    assert all(
        mark(wilson, n, writer.latex(wilson.steps[n - 1].equation.rhs)).outcome == "right" for n in blank_steps(wilson)
    )
