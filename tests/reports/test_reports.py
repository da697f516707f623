import json
import re
from html.parser import HTMLParser
from pathlib import Path

import pytest
from markdown_it import MarkdownIt

from thermaudit.reports import write_reports
from thermaudit.reports.json_report import json_report
from thermaudit.reports.markdown import markdown_report
from thermaudit.units import InputError
from thermaudit.validation import audit, bundled_papers

KEPT = Path(__file__).parents[2] / "reports/papers"


def test_the_kept_reports_are_current(audited):
    kept = {file.stem: file.read_text(encoding="utf-8") for file in KEPT.glob("*.md")}
    assert kept == {paper: markdown_report(audited(paper)) for paper in bundled_papers()}, "run `make papers`"


@pytest.mark.parametrize("paper", bundled_papers())
def test_json_keeps_its_promised_shape(paper, audited):
    report = json.loads(json_report(audited(paper)))
    assert (report["schema"], report["paper"]) == (1, paper)
    for check in report["checks"]:
        assert check.keys() >= {"kind", "where", "row", "column", "printed", "computed", "verdict", "severity", "cause"}
        assert re.fullmatch(r"Table \d+|Eq\. \d+|Text", check["where"])
        assert check["kind"] in ("cell", "equation", "claim", "label", "law")
        assert (check["severity"] in ("major", "minor")) == (check["verdict"] == "discrepant")
    for finding in report["findings"]:
        assert {report["checks"][index]["finding"] for index in finding["checks"]} == {finding["number"]}


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.text = set(), ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)

    def handle_data(self, data):
        self.text += data


def test_a_users_text_stays_text(write_paper, tmp_path):
    words = "<script>x</script> *a* [b](c) | $x$ {{ 1 }} &amp;"
    toml = f"""
    notes = '{words}'
    [symbols]
    u = {{ unit = "", latex = '\\text{{<script>}}', from = "2*x1" }}
    [tables.1]
    caption = '{words}'
    columns = {{ x = {{ key = "x1" }}, '{words}' = {{ is = "u" }} }}
    [equations.1]
    latex = '</math><script> ``` '
    illegible = '{words}'
    [[figures]]
    title = '{words}'
    curves = ["u"]
    over = {{ x1 = [0, 1] }}
    y_label = '$\\broken{{$'
    """
    result = audit(write_paper(toml, table1=f"x,{words}\n0.1,0.9\n"))
    out = write_reports([result], tmp_path / "out").parent
    markdown = MarkdownIt().enable("table").render((out / f"{result.id}.md").read_text(encoding="utf-8"))
    for html in ((out / f"{result.id}.html").read_text("utf-8"), (out / "index.html").read_text("utf-8"), markdown):
        page = Page(html)
        assert words in page.text
        assert not page.tags & {"script", "em"}


def test_two_papers_cannot_share_a_report(audited, tmp_path):
    with pytest.raises(InputError, match="rename one"):
        write_reports([audited("gerasymchuk-2019")] * 2, tmp_path)
    assert not list(tmp_path.iterdir())
