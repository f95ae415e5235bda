"""Equilibria, optimisers and simulation."""
