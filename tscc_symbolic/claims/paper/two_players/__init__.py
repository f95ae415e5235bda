"""Discrimination between two contributors (Appendices II and III)."""
