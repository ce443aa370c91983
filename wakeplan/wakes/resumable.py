"""Computing a ranking one wind direction at a time, so that an interrupted run can resume."""

import time
import zipfile
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np

from wakeplan.arrays import Ints
from wakeplan.files import replacing
from wakeplan.notes import log
from wakeplan.progress import track

Part = tuple[Ints, ...]
#: Seconds between saves, and so the most work that a killed run loses.
SAVE_EVERY_S = 2


def by_direction(
    directions: list[int], compute: Callable[[list[int]], Iterator[Part]], folder: Path, label: str
) -> dict[int, Part]:
    """Each direction's arrays: from `folder` if an earlier run left them, or else computed."""
    parts = {each: kept for each in directions if (kept := _read(folder / f"{each}.npz"))}
    if parts:
        log.warning(f"Resuming: {len(parts)} of {len(directions)} directions were already ranked")
    left = [each for each in directions if each not in parts]
    saved, saved_at = set(parts), time.monotonic()

    def save() -> None:
        folder.mkdir(exist_ok=True)
        for direction in parts.keys() - saved:
            with replacing(folder / f"{direction}.npz") as draft, draft.open("wb") as stream:
                np.savez(stream, *parts[direction])
            saved.add(direction)

    try:
        for direction, part in zip(left, track(compute(left), label, len(left)), strict=True):
            parts[direction] = part
            if time.monotonic() > saved_at + SAVE_EVERY_S:
                save()
                saved_at = time.monotonic()
    except KeyboardInterrupt:
        save()
        raise
    if saved:
        save()  # a long job is not lost to an interruption of the steps that follow
    return parts


def _read(path: Path) -> Part | None:
    try:
        with path.open("rb") as stream, np.load(stream) as part:
            return tuple(part[name] for name in part.files)
    except (OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile):
        return None
