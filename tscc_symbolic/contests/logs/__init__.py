"""From an event log, in whatever form it was saved, to its moments and users."""
