"""Rankings kept on disk: built once, resumed after an interruption, shared between runs."""

import hashlib
import json
import math
import shutil
import threading
from collections.abc import Iterator
from pathlib import Path
from typing import Any, cast

import numpy as np
from filelock import FileLock, Timeout

from wakeplan.arrays import Floats
from wakeplan.errors import EngineMismatchError, InputError
from wakeplan.files import writable
from wakeplan.notes import log, warn
from wakeplan.parallel import parallel_map
from wakeplan.versions import version
from wakeplan.wakes.check import check_ranking
from wakeplan.wakes.engine import Engine
from wakeplan.wakes.ranking import Ranking, loss_steps
from wakeplan.wakes.ranking_file import DamagedRankingError, read_ranking, write_ranking
from wakeplan.wakes.resumable import Part, by_direction
from wakeplan.wakes.search import Guide, SearchedRanking, guides_from
from wakeplan.wakes.symmetry import find_symmetry

#: Raise this when a correction changes the losses, so that older caches are not used.
LOSSES_REVISION = 1
MAX_SETS = 2_000_000
#: Sets count as tied if the best and the worst differ by under this share of the worst's loss.
LEAST_SPREAD = 0.02

AnyRanking = Ranking | SearchedRanking
# The NetCDF library is not safe on two threads at once.
_ONE_THREAD = threading.RLock()


class RankingCache:
    """The rankings of one wake model, at one wind speed."""

    def __init__(self, folder: Path, engine: Engine, speed: float, directions_deg: Floats) -> None:
        self.folder = folder
        self.engine = engine
        self.speed = speed
        self.directions_deg = directions_deg
        self.symmetry = find_symmetry(engine.model, directions_deg)
        self.built: set[int] = set()
        self._open: dict[int, AnyRanking] = {}

    def path(self, set_size: int) -> Path:
        turbines = len(self.engine.model.farm)
        return self.folder / f"{set_size}-of-{turbines}-{self._key(set_size)[:16]}.nc"

    def method(self, set_size: int) -> str:
        """How sets of this size are ranked: "complete" or "searched". Refuses too many sets."""
        turbines = len(self.engine.model.farm)
        sets = math.comb(turbines, set_size)
        cases = sets * len(self.symmetry.computed)
        if sets <= MAX_SETS and cases <= self.engine.max_cases:
            return Ranking.method
        if self.engine.name != "floris" and set_size > 2 and self.method(2):
            return SearchedRanking.method
        raise InputError(
            f"{set_size} of {turbines} turbines makes {sets:,} sets, and {cases:,} cases over "
            f"the wind directions; with this model the {self.engine.name} engine takes "
            f"at most {self.engine.max_cases:,} cases. "
            "Use wakes.model: gauss with wakes.engine: auto, a larger wakes.direction_step_deg, "
            "or sets: sequential"
        )

    def ranking(self, set_size: int, force: bool = False) -> AnyRanking:
        with _ONE_THREAD:
            if force or set_size not in self._open:
                guides = (
                    self._guides(force) if self.method(set_size) == SearchedRanking.method else None
                )
                stored = None if force else self._stored(set_size, guides)
                self._open[set_size] = stored or self._build_alone(set_size, guides, force)
                self._warn_if_sets_tie(self._open[set_size])
            return self._open[set_size]

    def _warn_if_sets_tie(self, ranking: AnyRanking) -> None:
        ends = (ranking.ends(direction, 1)[2] for direction in self.symmetry.computed)
        has_choice = ranking.set_size < len(self.engine.model.farm)
        if has_choice and all(np.ptp(losses) < LEAST_SPREAD * losses.max() for losses in ends):
            warn(
                f"At {self.speed:g} m/s the sets hardly differ: in every direction the best loses "
                f"within {LEAST_SPREAD:.0%} of the worst, so the ranking says little. Set "
                "wakes.ranking_wind_speed to a speed at which wakes cost power"
            )

    def _guides(self, force: bool) -> list[Guide]:
        singles, pairs = (
            cast(Ranking, self.ranking(size, force and size not in self.built)) for size in (1, 2)
        )
        return guides_from(self.engine, self.speed, singles, pairs)

    def _inputs(self, set_size: int) -> dict[str, Any]:
        """Every input that the losses depend on, from which the cache key is made."""
        return self.engine.model.facts | {
            "wind_speed": self.speed,
            "directions": len(self.directions_deg),
            "set_size": set_size,
            "method": self.method(set_size),
            "engine": self.engine.name,
            "floris": version("floris"),
            "revision": LOSSES_REVISION,
        }

    def _key(self, set_size: int) -> str:
        return hashlib.sha256(
            json.dumps(self._inputs(set_size), sort_keys=True).encode()
        ).hexdigest()

    def _stored(self, set_size: int, guides: list[Guide] | None) -> AnyRanking | None:
        path = self.path(set_size)
        try:
            return read_ranking(path, self._key(set_size), guides) if path.exists() else None
        except DamagedRankingError as damage:
            warn(f"{path} is damaged ({damage}); rebuilding it")
            return None

    def _build_alone(self, set_size: int, guides: list[Guide] | None, force: bool) -> AnyRanking:
        """Build under a lock, unless another run finishes the same ranking first."""
        path = self.path(set_size)
        with writable(self.folder, "Choose another folder with --cache or WAKEPLAN_CACHE"):
            self.folder.mkdir(parents=True, exist_ok=True)
            lock = FileLock(path.with_name(f".{path.stem}.lock"))
            try:
                lock.acquire(timeout=0)
            except Timeout:
                log.warning(f"Another run is building {path.name}; waiting for it")
                lock.acquire()
            try:
                return (None if force else self._stored(set_size, guides)) or self._build(
                    set_size, guides, force
                )
            finally:
                lock.release()

    def _build(self, set_size: int, guides: list[Guide] | None, force: bool) -> AnyRanking:
        path = self.path(set_size)
        parts = path.with_suffix(".partial")
        for draft in self.folder.glob(f".{path.name}.*.draft"):  # left by a run that was killed
            draft.unlink()
        if force:
            shutil.rmtree(parts, ignore_errors=True)
        ranking = (
            self._search(set_size, guides, parts) if guides else self._enumerate(set_size, parts)
        )
        try:
            if self.engine.name != "floris":
                check_ranking(self.engine, ranking, self.speed, self.folder)
        except EngineMismatchError:
            shutil.rmtree(parts, ignore_errors=True)
            raise
        write_ranking(path, ranking, self._key(set_size), self._inputs(set_size))
        shutil.rmtree(parts, ignore_errors=True)
        self.built.add(set_size)
        return ranking

    def _enumerate(self, set_size: int, parts: Path) -> Ranking:
        def compute(directions: list[int]) -> Iterator[Part]:
            degrees = self.directions_deg[directions].tolist()
            for all_running_mw, power_mw in self.engine.power_of_every_set(
                degrees, self.speed, set_size
            ):
                if all_running_mw <= 0:
                    raise InputError(
                        f"wakes.ranking_wind_speed: the farm makes no power at {self.speed:g} m/s. "
                        "Give a speed between cut-in and cut-out"
                    )
                yield (loss_steps(all_running_mw, power_mw),)

        found = by_direction(self.symmetry.computed, compute, parts, f"Ranking sets of {set_size}")
        return Ranking(
            set_size,
            self.directions_deg,
            self.symmetry,
            {each: part[0] for each, part in found.items()},
        )

    def _search(self, set_size: int, guides: list[Guide], parts: Path) -> SearchedRanking:
        def compute(directions: list[int]) -> Iterator[Part]:
            return parallel_map(
                Guide.both_ends,
                [(guides[each], set_size) for each in directions],
                self.engine.cores,
                "threads",
            )

        found = by_direction(
            list(range(len(guides))), compute, parts, f"Searching sets of {set_size}"
        )
        members, losses = map(np.array, zip(*(found[each] for each in sorted(found)), strict=True))
        return SearchedRanking(set_size, self.directions_deg, guides, members, losses)
