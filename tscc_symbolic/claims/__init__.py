"""The paper's statements and their proofs, a module per topic."""
