"""Plots, widgets, the proof book and the paper's experiments."""
