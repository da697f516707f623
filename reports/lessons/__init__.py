"""Derivations as lessons: one content, written as text, Markdown, LaTeX, HTML or a notebook."""
