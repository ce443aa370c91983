"""A command's output files, written all or none."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import ExitStack
from pathlib import Path

from wakeplan.errors import InputError
from wakeplan.files import replacing, writable

Writer = Callable[[Path], object]
REMEDY = "Close any program that has the file open, or choose another place with --out"


def prepare_folder(folder: Path) -> None:
    """Find out before the work, and not after it, that the results would have nowhere to go."""
    with writable(folder, REMEDY):
        existing = next(place for place in (folder, *folder.absolute().parents) if place.exists())
        if not existing.is_dir():
            raise InputError(
                f"{existing}: this is a file, where a folder is needed. Choose another --out"
            )


def write_files(
    folder: Path, writers: Mapping[str, Writer], inputs: Iterable[Path] = ()
) -> list[Path]:
    """No file is replaced until all are written, and none of `inputs` ever is."""
    paths = [folder / name for name in writers]
    kept = {path.resolve() for path in inputs}
    with writable(folder, REMEDY):
        for path in paths:
            if path.resolve() in kept or path.is_dir():
                kind = "a folder" if path.is_dir() else "an input of this run"
                raise InputError(
                    f"{path}: this is {kind}, so it is not overwritten. Choose another --out"
                )
            if path.exists():
                path.open("ab").close()  # fails now if Excel holds it, before any is replaced
        folder.mkdir(parents=True, exist_ok=True)
        with ExitStack() as drafts:
            for path, write in zip(paths, writers.values(), strict=True):
                write(drafts.enter_context(replacing(path)))
    return paths
