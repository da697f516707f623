"""Reads a user's own measurements, in whatever form they were saved."""
