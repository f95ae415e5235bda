"""Plots, widgets, the proof book and the paper's experiments."""

import lazy_loader

__getattr__, _, _ = lazy_loader.attach(__name__, ["plots"])
