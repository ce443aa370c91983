"""The check of every new ranking: a sample of its sets is solved again in another way."""

import hashlib
import json
import platform
from pathlib import Path

import numpy as np

from wakeplan.arrays import Ints
from wakeplan.errors import EngineMismatchError
from wakeplan.versions import version
from wakeplan.wakes.choice import choose_engine
from wakeplan.wakes.engine import Engine
from wakeplan.wakes.ranking import LOSS_STEP_PCT, Ranking
from wakeplan.wakes.search import KEPT, SearchedRanking
from wakeplan.wakes.sets import all_sets, as_masks

#: The largest error allowed, as a share of farm power.
TOLERANCE = 1e-6
SAMPLE = 6


def check_ranking(
    engine: Engine, ranking: Ranking | SearchedRanking, speed: float, folder: Path
) -> None:
    """Solve a sample of the ranking again, and raise `EngineMismatchError` if it differs.

    FLORIS is the judge once for each combination of package versions, wake model and turbine types,
    and an empty file in `folder` records that it agreed. After that the engine itself solves the
    sample case by case, and FLORIS is asked only if that differs.
    """
    from wakeplan.jit import digest_of

    model = engine.model
    checked = [
        [version(name) for name in ("wakeplan", "floris", "numba", "numpy")],
        [platform.machine(), digest_of(Path(__file__).with_name("compiled"))],
        model.facts | dict.fromkeys(("x_m", "y_m", "type_index")),
    ]
    key = hashlib.sha256(json.dumps(checked, sort_keys=True).encode()).hexdigest()
    record = folder / f".{key[:16]}.checked"
    if record.exists() and _worst_error(engine, engine, ranking, speed) <= TOLERANCE:
        return
    worst = _worst_error(engine, choose_engine(model, "floris", 1), ranking, speed)
    if not worst <= TOLERANCE:
        raise EngineMismatchError(
            f"The compiled engine differs from FLORIS {version('floris')} by {worst:.1e} of farm "
            f"power, where {TOLERANCE:.0e} is allowed, so nothing was cached. Set wakes.engine: "
            "floris, or install the FLORIS version in wakeplan's constraints.txt"
        )
    record.touch()


def _worst_error(
    engine: Engine, judge: Engine, ranking: Ranking | SearchedRanking, speed: float
) -> float:
    """The largest difference from `judge` in a sample of cases, as a share of farm power.

    The sample covers ranked losses, and farm power at the other speeds that hourly losses will
    meet.
    """
    random = np.random.default_rng(0)
    directions = random.integers(len(ranking.directions_deg), size=SAMPLE)
    members, ranked_loss = map(
        np.array, zip(*(_any_set(ranking, each, random) for each in directions), strict=True)
    )

    stopped = as_masks(members, len(engine.model.farm))
    stopped = np.vstack([np.zeros_like(stopped), stopped, stopped])
    direction_deg = np.tile(ranking.directions_deg[directions], 3)
    speeds = np.concatenate([np.full(2 * SAMPLE, speed), speed * np.linspace(0.4, 1.6, SAMPLE)])
    expected = judge.power_mw(direction_deg, speeds, stopped)

    all_running, with_set, _ = expected.reshape(3, SAMPLE)
    loss_error = np.abs(ranked_loss * LOSS_STEP_PCT / 100 - (1 - with_set / all_running))
    power_error = np.abs(engine.power_mw(direction_deg, speeds, stopped) - expected) / np.maximum(
        expected, 1e-3
    )
    return np.concatenate([loss_error, power_error]).max()


def _any_set(
    ranking: Ranking | SearchedRanking, direction: int, random: np.random.Generator
) -> tuple[Ints, int]:
    if isinstance(ranking, SearchedRanking):
        place = (direction, random.integers(2), random.integers(KEPT))
        return ranking.members[place], ranking.losses[place]
    chosen = random.integers(len(ranking.losses(direction)))
    return all_sets(ranking.turbines, ranking.set_size)[chosen], ranking.losses(direction)[chosen]
