"""The error of a numerical method."""

from ..units.errors import InputError


class NoSolutionError(InputError):
    """A method has no answer for these numbers. The message says why."""
