"""How proofs and verdicts are shown, in a terminal and in Markdown."""
