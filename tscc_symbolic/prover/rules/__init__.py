"""The kinds of statement, each with its one proof rule."""
