"""The paper's statements, a module a topic. One named `*_proof` checks the paper's own steps."""
