"""The numbers of a formula: one program, run in floats where they suffice and in Arb elsewhere."""
