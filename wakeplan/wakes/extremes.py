"""The best and the worst set in every direction, for a report."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from wakeplan.arrays import Floats
from wakeplan.wakes.engine import Engine
from wakeplan.wakes.ranking import Ranking
from wakeplan.wakes.search import SearchedRanking
from wakeplan.wakes.sets import as_masks


@dataclass(frozen=True, eq=False)
class ExtremeSets:
    #: A row for each `direction_deg`, with the turbines of the `best` and the `worst` set, and
    #: their losses as `best_loss_pct` and `worst_loss_pct`.
    sets: pd.DataFrame
    #: The wind speed at the hub, in m/s.
    speed: float
    #: The method of the ranking that the sets come from; None if they were picked without one.
    method: str | None


def best_and_worst(
    engine: Engine,
    ranking: Ranking | SearchedRanking | None,
    size: int,
    speed: float,
    directions_deg: Floats,
) -> pd.DataFrame:
    """A table of the best and the worst set of `size` turbines to stop, by wind direction.

    With no ranking, the sets are made of the turbines that lose least and most when stopped alone.
    """
    speeds, turbines = np.full(len(directions_deg), speed), len(engine.model.farm)
    all_running = engine.power_mw(directions_deg, speeds)
    table = pd.DataFrame({"direction_deg": directions_deg})
    if ranking is None:
        place = np.argsort(
            np.argsort(
                -engine.power_with_each_alone(directions_deg, speeds).round(9), kind="stable"
            )
        )
    for name, last in (("best", False), ("worst", True)):
        if ranking is None:
            sets = place >= turbines - size if last else place < size
        else:
            ends = [ranking.ends(at, 1)[1][-last] for at in range(len(directions_deg))]
            sets = as_masks(np.array(ends), turbines)
        table[name] = [np.flatnonzero(each).tolist() for each in sets]
        table[f"{name}_loss_pct"] = 100 * (
            1 - engine.power_mw(directions_deg, speeds, sets) / np.maximum(all_running, 1e-9)
        )
    return table
