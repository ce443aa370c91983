"""The desk's study, which stays a YAML file and is read again whenever it or its files change."""

import hashlib
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from threading import Lock

from wakeplan.api.inputs import Folder, Inputs
from wakeplan.api.plan import planning_strategy
from wakeplan.errors import InputError
from wakeplan.notes import run_with_notes
from wakeplan.strategies.strategy import Strategy
from wakeplan.study.load import load_study
from wakeplan.study.model import Study
from wakeplan.study.record import named_files


@dataclass(frozen=True, eq=False)
class DeskSite:
    """The last readable version of the study, with the strategy that the desk plans with."""

    inputs: Inputs
    strategy: Strategy
    #: A digest that changes whenever the study file, or a file that it names, is saved.
    fingerprint: str
    #: Why the study, as it is now saved, can't be read; empty if it can.
    read_error: str = ""

    @property
    def study(self) -> Study:
        return self.inputs.study

    def require_readable(self) -> "DeskSite":
        """Return this site, or raise an `InputError` if its study file can no longer be read."""
        if self.read_error:
            raise InputError(f"The study can't be read: {self.read_error}")
        return self


class StudyFile:
    def __init__(
        self, path: Path, strategy: str | None, cache: Folder | None, jobs: int | None
    ) -> None:
        self._path, self._strategy, self._cache, self._jobs = path, strategy, cache, jobs
        self._lock = Lock()
        self._site = run_with_notes(self._read)[0]

    def site(self) -> DeskSite:
        """The study as now saved. If that can't be read, the last good one with a `read_error`."""
        with self._lock:
            fingerprint = _fingerprint(self._site.study)
            # A study that could not be read may name files that the last good one does not.
            if fingerprint != self._site.fingerprint or self._site.read_error:
                try:
                    self._site = run_with_notes(self._read)[0]
                except InputError as error:
                    self._site = replace(self._site, fingerprint=fingerprint, read_error=str(error))
            return self._site

    def _read(self) -> DeskSite:
        inputs = Inputs(load_study(self._path), None, self._cache, self._jobs)
        fingerprint = _fingerprint(inputs.study)
        _ = inputs.workload  # reads the layout and the roster, so that their faults show now
        return DeskSite(inputs, planning_strategy(inputs, self._strategy), fingerprint)


def _fingerprint(study: Study) -> str:
    """A digest of when a study's files were saved.

    The folder of a pattern stands for the files that match it.
    """
    saved = []
    for path in named_files(study):
        with suppress(OSError):
            facts = (path.parent if "*" in path.name else path).stat()
            saved.append((str(path), facts.st_mtime_ns, facts.st_size))
    return hashlib.sha256(repr(saved).encode()).hexdigest()[:16]
