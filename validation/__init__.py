"""Checks a paper's printed numbers, equations and claims against derived relations."""

from .auditing import Audit, audit
from .reading.folder import bundled_papers

__all__ = ["Audit", "audit", "bundled_papers"]
