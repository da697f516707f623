"""The papers' four methods, on anyone's data."""
