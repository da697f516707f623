"""Relations derived in SymPy, step by step, and the numeric functions generated from them."""

from .catalogue import function, relation_names

__all__ = ["function", "relation_names"]
