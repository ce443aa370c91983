"""Results as xarray Datasets."""

import numpy as np
import pandas as pd
import xarray as xr

from wakeplan.arrays import Floats, Ints
from wakeplan.errors import InputError
from wakeplan.results.columns import meaning_of, unit_of
from wakeplan.wakes.cache import AnyRanking
from wakeplan.wakes.ranking import LOSS_STEP_PCT, Ranking
from wakeplan.wakes.sets import all_sets

MAX_VALUES = 200_000_000


def by_strategy_and_year(years: pd.DataFrame, currency: str) -> xr.Dataset:
    dataset = xr.Dataset.from_dataframe(years.set_index(["strategy", "year"]))
    for name, each in dataset.data_vars.items():
        each.attrs["long_name"] = meaning_of(str(name), "hindcast.years")
        if each.dtype.kind != "M" and (unit := unit_of(str(name), "hindcast.years")):
            each.attrs["units"] = unit.replace("money", currency)
    return dataset.sel(strategy=list(years["strategy"].unique()))


def by_direction_and_set(rankings: list[AnyRanking], names: list[str], speed: float) -> xr.Dataset:
    members, losses = zip(*map(_unfolded, rankings), strict=True)
    labels = [" ".join(each) for sets in members for each in np.array(names, object)[sets].tolist()]
    sizes = np.repeat([each.set_size for each in rankings], [len(each) for each in members])
    return xr.Dataset(
        {"loss_pct": (("direction", "set"), np.hstack(losses), {"units": "%"})},
        {
            "direction": ("direction", rankings[0].directions_deg, {"units": "degree"}),
            "set": np.array(labels, object),
            "set_size": ("set", sizes),
            "wind_speed": ((), speed, {"units": "m/s"}),
        },
        {"method": ", ".join(f"{each.set_size}: {each.method}" for each in rankings)},
    )


def _unfolded(ranking: AnyRanking) -> tuple[Ints, Floats]:
    """A ranking's sets, and their losses in percent as (direction, set).

    A searched ranking has NaN for a set in the directions in which it was not kept.
    """
    directions = np.arange(len(ranking.directions_deg))
    if isinstance(ranking, Ranking):
        sets = all_sets(ranking.turbines, ranking.set_size)
        if len(sets) * len(directions) > MAX_VALUES:
            raise InputError(
                f"{len(sets):,} sets in {len(directions)} directions are past the limit of "
                f"{MAX_VALUES:,} values. Give a larger wakes.direction_step_deg"
            )
        return sets, np.array(
            [ranking.losses(each) for each in directions.tolist()]
        ) * LOSS_STEP_PCT
    sets, place = np.unique(
        ranking.members.reshape(-1, ranking.set_size), axis=0, return_inverse=True
    )
    losses = np.full((len(directions), len(sets)), np.nan)
    losses[directions[:, None, None], place.reshape(ranking.losses.shape)] = ranking.losses
    return sets, losses * LOSS_STEP_PCT
