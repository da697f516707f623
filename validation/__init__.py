"""Checks a paper's printed numbers, equations and claims against derived relations."""

from .auditing import Audit, audit
from .lone_equation import check_equation
from .reading.folder import bundled_papers

__all__ = ["Audit", "audit", "bundled_papers", "check_equation"]
