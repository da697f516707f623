"""Fits and smooths binary vapour–liquid data. All in SI."""
