"""The numerics behind `solve`. The reward is 1, and a type is its mass, as crowds define it."""
