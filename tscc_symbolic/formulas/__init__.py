"""The paper's model and its derivations, a module per topic."""
