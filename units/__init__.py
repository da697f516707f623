"""Units, dimensions, and the compiler from a SymPy expression to a unit-checked function."""

from .errors import InputError
from .function import Function
from .registry import Quantity

__all__ = ["Function", "InputError", "Quantity"]
