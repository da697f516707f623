"""Reports of audits and reductions: HTML, Markdown, JSON, CSV and plots."""

from .cycle_diagram import cycle_diagram
from .files import write_reports
from .reduction import write_reduction

__all__ = ["cycle_diagram", "write_reduction", "write_reports"]
