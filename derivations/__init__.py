"""Relations derived in SymPy, step by step, and the numeric functions generated from them."""

from .catalogue import function, relation_names
from .cycles import Cycle

__all__ = ["Cycle", "function", "relation_names"]
