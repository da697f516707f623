"""Searches for why a discrepant number is what it is."""
