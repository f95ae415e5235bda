"""Equilibria in high precision, by methods that share nothing with the package."""

import mpmath as mp
import numpy as np


@mp.workdps(700)
def algorithm_1(b, e0):
    """The paper's search: drop the smallest reward until every effort is positive."""
    ranked = sorted((mp.mpf(float(x)) for x in b if x > e0), reverse=True)
    for n in range(len(ranked), 0, -1):
        inverse = mp.fsum(1 / x for x in ranked[:n])
        total = (n - 1 + mp.sqrt((n - 1) ** 2 + 4 * inverse * e0)) / (2 * inverse)
        if total < ranked[n - 1] * (1 - mp.mpf(10) ** -650):
            inside = [mp.mpf(float(x)) if x >= ranked[n - 1] else total for x in b]
            return np.array([float(total * (1 - total / x)) for x in inside])
    return np.zeros(len(b))


@mp.workdps(340)
def polished(efforts, b, e0, a, v):
    """Newton's method on the participants' first-order conditions, from the given efforts."""
    inside = np.asarray(efforts) > 0
    logs = mp.matrix([mp.log(x) for x in np.asarray(efforts)[inside]])
    b, a, v = (
        [mp.mpf(float(x)) for x in np.broadcast_to(y, inside.shape)[inside]] for y in (b, a, v)
    )
    everyone = range(len(b))
    for _ in range(4):
        impacts = [a[i] * mp.exp(v[i] * logs[i]) for i in everyone]
        total = e0 + mp.fsum(impacts)
        rivals = [e0 + mp.fsum(impacts[:i] + impacts[i + 1 :]) for i in everyone]
        errors = [
            mp.log(b[i] * v[i] * impacts[i] * rivals[i] / total**2) - logs[i] for i in everyone
        ]
        slopes = mp.matrix(len(b))
        for i in everyone:
            for j in everyone:
                direct = v[i] - 1 if i == j else v[j] * impacts[j] / rivals[i]
                slopes[i, j] = direct - 2 * v[j] * impacts[j] / total
        logs -= mp.lu_solve(slopes, errors)
    result = np.zeros(inside.size)
    result[inside] = [float(mp.exp(x)) for x in logs]
    return result


@mp.workdps(60)
def optimal_efforts(efforts, w, budget, e0):
    """Newton's method on the conditions for the most utility on a budget, from these efforts."""
    inside = np.flatnonzero(efforts)

    def payment(*e):
        total = e0 + mp.fsum(e)
        return mp.fsum(x * total / (total - x) for x in e)

    def spread(active):
        return [dict(zip(inside, active, strict=True)).get(i, mp.mpf(0)) for i in range(len(w))]

    def costs(active):
        return [mp.diff(payment, spread(active), one) for one in np.eye(len(w), dtype=int).tolist()]

    def conditions(price, *active):
        cost = costs(active)
        return [payment(*active) - budget, *(cost[i] - price * w[i] for i in inside)]

    start, top = [mp.mpf(x) for x in efforts[inside]], np.argmax(w)
    price, *active = mp.findroot(conditions, [costs(start)[top] / w[top], *start], tol=1e-40)
    assert all(cost > price * x - 1e-20 for cost, x in zip(costs(active), w, strict=True))
    return np.array(spread(active), dtype=float)
