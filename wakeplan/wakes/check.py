"""The guard on every cache build: a sample of the compiled engine's results against FLORIS."""

from importlib.metadata import version

import numpy as np

from wakeplan.arrays import Ints
from wakeplan.errors import EngineMismatchError
from wakeplan.wakes.choice import choose_engine
from wakeplan.wakes.engine import Engine
from wakeplan.wakes.ranking import LOSS_STEP_PCT, Ranking
from wakeplan.wakes.search import KEPT, SearchedRanking
from wakeplan.wakes.sets import all_sets, as_masks

#: Relative to farm power.
TOLERANCE = 1e-6
SAMPLE = 6


def check_against_floris(engine: Engine, ranking: Ranking | SearchedRanking, speed: float) -> None:
    """Compare ranked losses, and farm power at the other speeds that hourly losses will meet."""
    random = np.random.default_rng(0)
    directions = random.integers(len(ranking.directions_deg), size=SAMPLE)
    members, ranked_loss = map(
        np.array, zip(*(_any_set(ranking, each, random) for each in directions), strict=True)
    )

    stopped = as_masks(members, len(engine.model.farm))
    stopped = np.vstack([np.zeros_like(stopped), stopped, stopped])
    direction_deg = np.tile(ranking.directions_deg[directions], 3)
    speeds = np.concatenate([np.full(2 * SAMPLE, speed), speed * np.linspace(0.4, 1.6, SAMPLE)])
    expected = choose_engine(engine.model, "floris", 1).power_mw(direction_deg, speeds, stopped)

    all_running, with_set, _ = expected.reshape(3, SAMPLE)
    loss_error = np.abs(ranked_loss * LOSS_STEP_PCT / 100 - (1 - with_set / all_running))
    power_error = np.abs(engine.power_mw(direction_deg, speeds, stopped) - expected) / np.maximum(
        expected, 1e-3
    )
    worst = np.concatenate([loss_error, power_error]).max()
    if not worst <= TOLERANCE:
        raise EngineMismatchError(
            f"The compiled engine differs from FLORIS {version('floris')} by {worst:.1e} of farm "
            f"power, where {TOLERANCE:.0e} is allowed, so nothing was cached. Set wakes.engine: "
            "floris, or install the FLORIS version in wakeplan's constraints.txt"
        )


def _any_set(
    ranking: Ranking | SearchedRanking, direction: int, random: np.random.Generator
) -> tuple[Ints, int]:
    if isinstance(ranking, SearchedRanking):
        place = (direction, random.integers(2), random.integers(KEPT))
        return ranking.members[place], ranking.losses[place]
    chosen = random.integers(len(ranking.losses(direction)))
    return all_sets(ranking.turbines, ranking.set_size)[chosen], ranking.losses(direction)[chosen]
