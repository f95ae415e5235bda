"""The parts of `prove`: reading a user's statement, and answering it."""
