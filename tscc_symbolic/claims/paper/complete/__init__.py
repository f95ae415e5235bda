"""The model, and contests of complete information (Sections II and III)."""
