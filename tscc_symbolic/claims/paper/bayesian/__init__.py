"""Contests with private joining times (Sections IV and V)."""
