"""`nash` on a million players with v = 1, against sorting their rewards."""

from functools import partial

import numpy as np
from timing import best_times, report

from tscc_symbolic import nash

PLAYERS = 10**6


def main() -> None:
    spread = np.random.default_rng(0).random(PLAYERS)
    crowds = {
        "spread out": spread,
        "in a close contest": 1 + 3e-6 * spread,
        "nearly tied": 1 + 1e-6 * spread,
    }
    for name, rewards in crowds.items():
        equilibrium = nash(rewards, e0=0.1)
        solving, sorting = best_times(partial(nash, rewards, e0=0.1), partial(np.sort, rewards))
        note = (
            f"{np.count_nonzero(equilibrium.efforts):,} take part, regret {equilibrium.regret:.0e}"
        )
        report(f"nash / np.sort, rewards {name}", solving / sorting, 10, note=note)


if __name__ == "__main__":
    main()
