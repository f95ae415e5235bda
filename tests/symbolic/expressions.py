"""Seeded random expressions, as text."""

_SHAPES = [
    *["({} + {})", "({} - {})", "({}*{})", "({}/{})"] * 3,
    *["({})^2", "({})^3", "abs({})^({})", "sqrt(abs({}))", "log(abs({}))", "exp(-abs({}))"],
    *["(-{})", "max({}, {})", "min({}, {})", "tanh({})"],
]


def random_text(rng, depth):
    if depth == 0 or rng.random() < 0.1:
        return rng.choice(["x", "x", "y", "y", "z", "1", "1", "2", "(1/3)"])
    shape = rng.choice(_SHAPES)
    if shape.startswith("abs"):  # towers of powers are beyond any reference
        return shape.format(random_text(rng, depth - 1), rng.choice(["1/3", "tanh(x)", "-3/2"]))
    return shape.format(*(random_text(rng, depth - 1) for _ in range(shape.count("{}"))))
