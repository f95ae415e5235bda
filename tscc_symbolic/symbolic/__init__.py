"""Formulas as objects: numbers, LaTeX and text. Knows nothing of contests."""
