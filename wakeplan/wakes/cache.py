"""Rankings kept on disk: built once, resumed after an interruption, shared between runs."""

import hashlib
import json
import math
import shutil
import zipfile
from dataclasses import asdict
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np
from filelock import FileLock, Timeout

from wakeplan.arrays import Floats, Ints
from wakeplan.errors import EngineMismatchError, InputError
from wakeplan.files import replacing, writable
from wakeplan.notes import log, warn
from wakeplan.progress import track
from wakeplan.wakes.check import check_against_floris
from wakeplan.wakes.engine import Engine
from wakeplan.wakes.ranking import Ranking, loss_steps
from wakeplan.wakes.ranking_file import DamagedRankingError, read_ranking, write_ranking
from wakeplan.wakes.symmetry import find_symmetry

#: Raise this when a correction changes the losses, so that older caches are not used.
LOSSES_REVISION = 1
MAX_SETS = 2_000_000


class RankingCache:
    """The rankings of one wake model, at one wind speed."""

    def __init__(self, folder: Path, engine: Engine, speed: float, directions_deg: Floats) -> None:
        self.folder = folder
        self.engine = engine
        self.speed = speed
        self.directions_deg = directions_deg
        self.symmetry = find_symmetry(engine.model, directions_deg)
        self.built: set[int] = set()
        self._open: dict[int, Ranking] = {}

    def path(self, set_size: int) -> Path:
        turbines = len(self.engine.model.farm)
        return self.folder / f"{set_size}-of-{turbines}-{self._key(set_size)[:16]}.nc"

    def refuse_too_large(self, set_size: int) -> None:
        turbines = len(self.engine.model.farm)
        sets = math.comb(turbines, set_size)
        cases = sets * len(self.symmetry.computed)
        if sets > MAX_SETS or cases > self.engine.max_cases:
            raise InputError(
                f"{set_size} of {turbines} turbines makes {sets:,} sets, and {cases:,} cases over "
                f"the wind directions. The {self.engine.name} engine ranks up to {MAX_SETS:,} sets "
                f"and {self.engine.max_cases:,} cases. Use a smaller set_size, or sets: sequential"
            )

    def ranking(self, set_size: int, force: bool = False) -> Ranking:
        if force or set_size not in self._open:
            self.refuse_too_large(set_size)
            stored = None if force else self._stored(set_size)
            self._open[set_size] = stored or self._build_alone(set_size, force)
        return self._open[set_size]

    def _inputs(self, set_size: int) -> dict[str, Any]:
        """All that the losses depend on."""
        model = self.engine.model
        return {
            "x_m": model.farm.x_m.tolist(),
            "y_m": model.farm.y_m.tolist(),
            "turbine_types": [asdict(turbine) for turbine in model.farm.types],
            "type_index": model.farm.type_index.tolist(),
            "solver": model.solver,
            "flow_field": model.flow_field,
            "wake": model.wake,
            "turbulence_intensity": model.turbulence_intensity,
            "wind_speed": self.speed,
            "directions": len(self.directions_deg),
            "set_size": set_size,
            "engine": self.engine.name,
            "floris": version("floris"),
            "revision": LOSSES_REVISION,
        }

    def _key(self, set_size: int) -> str:
        return hashlib.sha256(
            json.dumps(self._inputs(set_size), sort_keys=True).encode()
        ).hexdigest()

    def _stored(self, set_size: int) -> Ranking | None:
        path = self.path(set_size)
        try:
            return read_ranking(path, self._key(set_size)) if path.exists() else None
        except DamagedRankingError as damage:
            warn(f"{path} is damaged ({damage}); rebuilding it")
            return None

    def _build_alone(self, set_size: int, force: bool) -> Ranking:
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
                return (None if force else self._stored(set_size)) or self._build(set_size, force)
            finally:
                lock.release()

    def _build(self, set_size: int, force: bool) -> Ranking:
        path = self.path(set_size)
        parts = path.with_suffix(".partial")
        for draft in self.folder.glob(f".{path.name}.*.draft"):  # left by a run that was killed
            draft.unlink()
        if force:
            shutil.rmtree(parts, ignore_errors=True)
        parts.mkdir(exist_ok=True)
        ranking = Ranking(
            set_size, self.directions_deg, self.symmetry, self._losses(set_size, parts)
        )
        try:
            if self.engine.name != "floris":
                check_against_floris(self.engine, ranking, self.speed)
        except EngineMismatchError:
            shutil.rmtree(parts)
            raise
        write_ranking(
            path, ranking, self.engine.model.farm, self._key(set_size), self._inputs(set_size)
        )
        shutil.rmtree(parts)
        self.built.add(set_size)
        return ranking

    def _losses(self, set_size: int, parts: Path) -> dict[int, Ints]:
        """Each direction is saved in `parts` as it is finished, and taken from there if it is."""
        needed = self.symmetry.computed
        losses = {d: kept for d in needed if (kept := _read_part(parts / f"{d}.npz")) is not None}
        if losses:
            log.warning(f"Resuming: {len(losses)} of {len(needed)} directions were already ranked")
        left = [direction for direction in needed if direction not in losses]
        powers = self.engine.power_of_every_set(
            self.directions_deg[left].tolist(), self.speed, set_size
        )
        tracked = track(powers, f"Ranking sets of {set_size}", len(left))
        for direction, (all_running_mw, power_mw) in zip(left, tracked, strict=True):
            if all_running_mw <= 0:
                raise InputError(
                    f"wakes.ranking_wind_speed: the farm makes no power at {self.speed:g} m/s. "
                    "Give a speed between cut-in and cut-out"
                )
            losses[direction] = loss_steps(all_running_mw, power_mw)
            with replacing(parts / f"{direction}.npz") as draft, draft.open("wb") as stream:
                np.savez(stream, losses=losses[direction])
        return losses


def _read_part(path: Path) -> Ints | None:
    try:
        with path.open("rb") as stream, np.load(stream) as part:
            return part["losses"]
    except (OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile):
        return None
