"""Arrays that took long to work out for one wake model, kept beside its rankings."""

import hashlib
import json
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cache, cached_property
from pathlib import Path
from typing import Any

import joblib
import numpy as np

from wakeplan.files import MB, replacing
from wakeplan.notes import warn
from wakeplan.versions import version
from wakeplan.wakes.engine import Engine

#: An array that is computed in less time than this is not stored.
LEAST_SECONDS = 0.01
#: The store's limits. Beyond either, the files that were used longest ago are deleted.
MOST_BYTES, MOST_FILES = 200 * MB, 2000


class Store:
    """A disk cache of arrays for one wake model. It stores nothing if it has no folder.

    Two runs may write one key at once: both write the same array, and each writes it whole.
    """

    def __init__(self, engine: Engine | None = None, folder: Path | None = None) -> None:
        self.engine, self.folder = engine, folder and folder / "solved"

    def get(self, inputs: Callable[[], object], make: Callable[[], np.ndarray]) -> np.ndarray:
        """The stored array for these inputs, or else the one that `make` computes.

        `inputs` returns all that the array depends on, apart from the wake model and the code.
        """
        if self.folder is None:
            return make()
        key = joblib.hash((self._model_key, inputs()), "sha1")
        path = self.folder / f"{key}.npz"
        try:
            with path.open("rb") as stream, np.load(stream) as stored:
                values = stored[key]
        except (FileNotFoundError, NotADirectoryError, PermissionError):
            pass
        except Exception:  # a changed byte can break a zip file in many ways
            warn(f"{path} is damaged; working it out again")
        else:
            with suppress(OSError):
                path.touch()
            return values
        start = time.monotonic()
        values = make()
        if time.monotonic() - start > LEAST_SECONDS or path.exists():
            with suppress(OSError):  # the run does not need it
                _write(path, values)
        return values

    @cached_property
    def _model_key(self) -> str:
        assert self.engine
        return json.dumps([self.engine.name, self.engine.model.facts, _code_key()], sort_keys=True)

    def __reduce__(self) -> tuple[Any, ...]:
        return Store, ()  # a worker may be on another machine


def _write(path: Path, values: np.ndarray) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with replacing(path) as draft, draft.open("wb") as stream:
        np.savez(stream, **{path.stem: values})  # type: ignore[arg-type]
    files = {each: each.stat() for each in path.parent.glob("*.npz*")}
    size = 0
    for count, each in enumerate(sorted(files, key=lambda each: -files[each].st_mtime)):
        size += files[each].st_size
        if size > MOST_BYTES or count >= MOST_FILES:
            each.unlink()


@cache
def _code_key() -> tuple[str, ...]:
    digest = hashlib.sha256()
    for path in sorted(Path(__file__).parents[1].rglob("*.py")):
        digest.update(path.read_bytes())
    return digest.hexdigest(), *(version(name) for name in ("floris", "numpy", "scipy"))
