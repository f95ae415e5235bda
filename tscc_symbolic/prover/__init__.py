"""Deciding statements about real numbers. Knows nothing of contests."""
