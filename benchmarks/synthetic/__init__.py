"""Vapour–liquid data made from textbook formulas, with none of the product's code."""
