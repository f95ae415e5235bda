"""The paper's statements, in `paper/`, and what declares, decides and shows a claim."""
