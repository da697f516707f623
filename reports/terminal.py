"""The summary of an audit in the terminal."""

import re

from rich.console import Console
from rich.table import Table
from rich.text import Text

from ..validation.auditing import Audit
from .outline import Outline

_CONTROL_CHARACTERS = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")


def printable(text: str) -> str:
    """A user's text without the characters that would drive the terminal."""
    return _CONTROL_CHARACTERS.sub(" ", text)


def print_summary(audit: Audit, console: Console) -> None:
    outline = Outline(audit)
    console.print(Text(printable(f"{audit.id}: {audit.paper.title}"), "bold"))
    tally = ", ".join(f"{count} {verdict}" for verdict, count in outline.tally)
    console.print(Text(f"{outline.headline}: {tally}"))
    findings = Table.grid(padding=(0, 1))
    findings.add_column(justify="right")
    for finding in audit.findings:
        text = f"{finding.text} {finding.cause.text}" if finding.cause else finding.text
        severity = Text(finding.severity, "bold red" if finding.severity == "major" else "yellow")
        findings.add_row(f"  {finding.number}.", severity, Text(printable(text)))
    console.print(findings)
    console.print()
