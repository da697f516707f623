"""One short file for each derivation. The catalogue finds every file in this folder."""
