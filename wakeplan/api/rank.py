"""`wakeplan.rank`: rank the sets of turbines to stop by the power that they lose."""

import math

import pandas as pd

from wakeplan.api.inputs import Folder, Inputs
from wakeplan.api.results import RankResult
from wakeplan.errors import InputError
from wakeplan.notes import taking_notes, warn
from wakeplan.parallel import using_cluster
from wakeplan.site.farm import Farm
from wakeplan.study.load import StudySource, load_study
from wakeplan.wakes.cache import AnyRanking
from wakeplan.wakes.search import KEPT

MAX_ROWS = 20_000_000


def rank(
    study: StudySource = None,
    *,
    top: int = 5,
    force: bool = False,
    cache: Folder | None = None,
    jobs: int | None = None,
    cluster: str | None = None,
) -> RankResult:
    """Rank the sets of turbines to stop by the farm power lost, for each wind direction.

    Every set size that the study's strategies use is ranked, and the rankings are cached.

    - `study`: a YAML file, a dict of its keys, or a `Study`. The default is a built-in example.
    - `top`: how many of the best sets, and of the worst, to list for each direction.
    - `force`: whether to rank again even if the cache has the ranking.
    - `cache`: the folder that keeps rankings between runs.
    - `jobs`: the number of processor cores to use. The default is all of them.
    - `cluster`: the address of a Dask scheduler to run on.

    Returns a `RankResult`.
    """
    with taking_notes() as notes, using_cluster(cluster):
        inputs = Inputs(load_study(study), cache=cache, jobs=jobs)
        rankings, farm = inputs.rankings, inputs.farm
        sizes = sorted(
            {
                min(strategy.capacity(inputs.study.crew), len(farm))
                for strategy in inputs.study.strategies
            }
        )
        for size in sizes:
            if rankings.method(size) == "searched" and top > KEPT:
                warn(
                    f"Sets of {size} are searched and not all ranked, so only the {KEPT} best and "
                    "worst of each direction can be listed"
                )
        rows = len(rankings.directions_deg) * sum(
            min(2 * top, math.comb(len(farm), size)) for size in sizes
        )
        if not 0 < rows <= MAX_ROWS:
            raise InputError(
                f"top is {top:,}. Give 1 or more, for a table of up to {MAX_ROWS:,} rows"
            )
        table = pd.concat(
            [_ends(rankings.ranking(size, force), farm, top) for size in sizes], ignore_index=True
        ).assign(direction_std_deg=inputs.wake_model.direction_std_deg)
        built = [
            {
                "set_size": size,
                "method": rankings.method(size),
                "sets": math.comb(len(farm), size),
                "directions": len(rankings.directions_deg),
                "directions_computed": len(
                    rankings.symmetry.computed
                    if rankings.method(size) == "complete"
                    else rankings.directions_deg
                ),
                "wind_speed": rankings.speed,
                "direction_std_deg": inputs.wake_model.direction_std_deg,
                "from_cache": size not in rankings.built,
                "file": str(rankings.path(size)),
            }
            for size in sizes
        ]
        run = inputs.record("rank", notes, engine=inputs.engine.name, rankings=built)
    return RankResult(
        table,
        run=run,
        extremes=inputs.extreme_sets(sizes),
        whole=list(map(rankings.ranking, sizes)),
    )


def _ends(ranking: AnyRanking, farm: Farm, top: int) -> pd.DataFrame:
    rows = [
        (ranking.set_size, direction_deg, place, farm.name_set(members), loss)
        for direction, direction_deg in enumerate(ranking.directions_deg.tolist())
        for place, members, loss in zip(*ranking.ends(direction, top), strict=True)
    ]
    table = pd.DataFrame(
        rows, columns=["set_size", "direction_deg", "rank", "turbines", "loss_pct"]
    ).assign(method=ranking.method)
    return (
        table.astype({"direction_deg": int}) if (ranking.directions_deg % 1 == 0).all() else table
    )
