"""Numerical methods on the generated functions."""
