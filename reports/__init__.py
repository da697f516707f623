"""Reports of an audit: HTML, Markdown and JSON."""

from .files import write_reports

__all__ = ["write_reports"]
