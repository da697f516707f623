"""Recomputes printed numbers from their inputs, with bounds."""
