"""Errors planted in correct copies of the bundled papers."""
