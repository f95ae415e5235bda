"""The two ways in which a call can fail."""


class InputError(ValueError):
    """An argument or a file is not acceptable. The message names it and says what it must be."""


class SolverError(RuntimeError):
    """A numerical method missed its tolerance, so there is no number to return."""
