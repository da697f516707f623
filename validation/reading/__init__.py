"""Reads a paper's folder into a `Paper`."""
