"""Writing a command's output files: all or none, and never over a file that someone edited."""

import itertools
import re
import tempfile
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from wakeplan.errors import InputError
from wakeplan.files import replacing, sha256_of, writable
from wakeplan.notes import warn
from wakeplan.report.run_record import read_output_digests, write_run_record

Writer = Callable[[Path], object]
REMEDY = "Close any program that has the file open, or choose another place with --out"
#: The system holds the lock on this file and frees it if the run is killed, so a file that such a
#: run leaves behind blocks no one.
LOCK_NAME = ".wakeplan.lock"
#: The seconds to wait for another run's lock. This is far longer than writing takes, since a run
#: that gives up loses all its work.
LONGEST_WAIT_S = 120.0
_DRAFT = re.compile(r"\.(.+)\.[0-9a-f]{8}\.draft")


def prepare_folder(folder: Path) -> None:
    """Check that `folder` can be written, so that a run fails before its work and not after."""
    with writable(folder, "Choose another place with --out"):
        existing = next(place for place in (folder, *folder.absolute().parents) if place.exists())
        if not existing.is_dir():
            raise InputError(
                f"{existing}: this is a file, where a folder is needed. Choose another --out"
            )
        tempfile.TemporaryFile(dir=existing).close()


def refuse_inputs(paths: Iterable[Path], inputs: Iterable[Path]) -> None:
    """Refuse an output path that is one of `inputs`, matches a pattern in them, or is no file."""
    inputs = list(inputs)
    with writable(Path(), REMEDY):
        for path in paths:
            if path.exists() and not path.is_file():
                kind = "a folder" if path.is_dir() else "no ordinary file"
                raise InputError(f"{path}: this is {kind}. Give another name with --out")
            if any(_is_named_by(path, each) for each in inputs):
                raise InputError(
                    f"{path}: this is an input of this run or of its study, so it is not written. "
                    "Choose another --out"
                )


def _is_named_by(path: Path, named: Path) -> bool:
    if named.exists():
        return path.exists() and path.samefile(named)
    return path.resolve() == named.resolve() or path.resolve().match(str(named.resolve()))


def write_files(folder: Path, writers: Mapping[str, Writer]) -> list[Path]:
    """Write the files into `folder`, replacing none until all are written. Returns their paths."""
    with writable(folder, REMEDY), ExitStack() as stack:
        _write_drafts(folder, writers, stack)
    return [folder / name for name in writers]


def write_results(
    folder: Path,
    writers: Mapping[str, Writer],
    run: dict[str, Any],
    record: str,
    outdated: Iterable[str] = (),
) -> list[Path]:
    """Write the files, and `run` under the name `record`, with the digests of what was written.

    An existing file that wakeplan did not write, or that was edited since, is kept under another
    name. An earlier run's files with the `outdated` names are removed, or likewise kept if edited.
    If another run is writing in `folder`, this one waits for it to finish.
    """
    paths = [folder / name for name in (*writers, record)]
    inputs = [Path(each) for each in (*run["inputs"], *run["study_files"])]
    refuse_inputs(paths, inputs)
    with writable(folder, REMEDY), ExitStack() as stack:
        stack.enter_context(_folder_locked(folder))
        earlier = read_output_digests(folder / record)
        had_a_run = earlier is not None or _is_own_report(folder / "report.html")
        stale = [
            path
            for path in (folder / name for name in outdated if had_a_run)
            if path.is_file() and not any(_is_named_by(path, each) for each in inputs)
        ]
        in_the_way = [path for path in (*paths, *stale) if path.exists()]
        for path in in_the_way:
            path.open("ab").close()  # fails now if Excel holds it, before any is replaced
        digests = earlier or {}
        to_keep = [path for path in in_the_way if digests.get(path.name) != sha256_of(path)]

        _clear_drafts(folder, {path.name for path in paths}, of_any_table=record == "run.json")
        drafts = _write_drafts(folder, writers, stack)
        gone = {path.name for path in (*stale, folder / record)}
        digests = {
            name: digest
            for name, digest in digests.items()
            if name not in gone and (folder / name).exists()
        } | {name: sha256_of(draft) for name, draft in drafts.items()}
        write_run_record(stack.enter_context(replacing(folder / record)), run, digests)

        for path in to_keep:
            _set_aside(path)
        for path in stale:
            path.unlink(missing_ok=True)
    return paths


@contextmanager
def _folder_locked(folder: Path) -> Iterator[None]:
    """Wait until no other run writes in `folder`, and keep others out until the block ends."""
    folder.mkdir(parents=True, exist_ok=True)
    try:
        lock = FileLock(folder / LOCK_NAME).acquire(timeout=LONGEST_WAIT_S)
    except Timeout:
        raise InputError(
            f"{folder}: another run of wakeplan is still writing here after {LONGEST_WAIT_S:g} "
            "seconds, so this run's results were not written. Let that run finish or stop it, "
            "and run again; or choose another place with --out"
        ) from None
    with lock:
        try:
            yield
        finally:
            # Safe while it is held: filelock does not accept a lock on a removed file. Windows
            # refuses this, and there filelock removes the file itself.
            with suppress(OSError):
                (folder / LOCK_NAME).unlink()


def _is_own_report(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as page:
        return (
            re.search(rb"<title>.*: wakeplan \w+</title>", page.read(2000), re.DOTALL) is not None
        )


def _write_drafts(folder: Path, writers: Mapping[str, Writer], stack: ExitStack) -> dict[str, Path]:
    """Write a draft of each file. Drafts replace the files when `stack` closes with no error."""
    folder.mkdir(parents=True, exist_ok=True)
    drafts = {name: stack.enter_context(replacing(folder / name)) for name in writers}
    for name, write in writers.items():
        write(drafts[name])
    return drafts


def _clear_drafts(folder: Path, names: set[str], of_any_table: bool) -> None:
    """Delete the drafts that a killed run left.

    A ranking's drafts may be in use, so they are left for the ranking cache to clear.
    """
    for path in folder.glob(".*.draft"):
        draft = _DRAFT.fullmatch(path.name)
        if draft and (draft[1] in names or (of_any_table and not draft[1].endswith(".nc"))):
            path.unlink(missing_ok=True)


def _set_aside(path: Path) -> None:
    names = (path.with_name(f"{path.stem}.kept-{at}{path.suffix}") for at in itertools.count(1))
    kept = path.rename(next(name for name in names if not name.exists()))
    warn(
        f"{path} was edited, or not written by this version of wakeplan, so it is kept as "
        f"{kept.name}"
    )
