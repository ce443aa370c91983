"""Opening the desk's SQLite file, reading and changing it in transactions, and copying it."""

import shutil
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path

from wakeplan.errors import InputError
from wakeplan.files import replacing
from wakeplan.notes import mention
from wakeplan.store import schema
from wakeplan.store.errors import StorageError
from wakeplan.store.records import Records, WritableRecords

#: The seconds that a change waits for another change, or for a copy, to finish.
LOCK_WAIT_S = 60


class Database:
    """A desk's SQLite file. Each transaction has its own connection, so threads can share it."""

    def __init__(self, path: Path) -> None:
        self.path = path.absolute()

    def create_or_migrate(self) -> None:
        """Make the file if there is none, or bring it to this release's format."""
        with self._connection("rwc") as connection:
            version, owner, tables = (
                connection.execute(query).fetchone()[0]
                for query in (
                    "PRAGMA user_version",
                    "PRAGMA application_id",
                    "SELECT count(*) FROM sqlite_master",
                )
            )
            self._require_known_format(version, owner == schema.APPLICATION_ID or not tables)
            if 0 < version < len(schema.MIGRATIONS):
                kept = self.path.with_name(f"{self.path.name}.format-{version}")
                self.copy_to(kept)
                mention(f"{self.path} is moved to a newer format. The old one is kept as {kept}.")
            for reached, script in enumerate(schema.MIGRATIONS[version:], version + 1):
                connection.executescript(
                    f"BEGIN IMMEDIATE; {script}; PRAGMA user_version = {reached}; COMMIT"
                )

    def _require_known_format(self, version: int, is_a_desks: bool) -> None:
        if not is_a_desks:
            raise InputError(
                f"{self.path}: this is another program's database. Give another --data"
            )
        if version > len(schema.MIGRATIONS):
            raise InputError(
                f"{self.path}: this database has format {version}, and this wakeplan reads up to "
                f"{len(schema.MIGRATIONS)}. Upgrade wakeplan"
            )

    @contextmanager
    def reading(self, as_of_event: int | None = None) -> Iterator[Records]:
        """Open the records for reading, as they are now or were just after `as_of_event`."""
        with self._connection() as connection:
            connection.execute("BEGIN")
            yield Records(connection, as_of_event)

    @contextmanager
    def writing(self, site_time: str) -> Iterator[WritableRecords]:
        """Open the records for writing. The block's changes are all saved, or none of them is."""
        with self._connection() as connection:
            connection.execute("BEGIN IMMEDIATE")
            yield WritableRecords(connection, site_time)
            connection.execute("COMMIT")

    def copy_to(self, path: Path) -> None:
        """Write a whole and consistent copy, even while the desk is in use."""
        with (
            self._connection() as source,
            replacing(path) as draft,
            closing(sqlite3.connect(draft)) as target,
        ):
            source.backup(target)

    def temporary_copy(self) -> Path:
        """Copy the database into a new temporary folder, which the caller must remove."""
        with ExitStack() as on_failure:
            folder = tempfile.mkdtemp()
            on_failure.callback(shutil.rmtree, folder)
            self.copy_to(copy := Path(folder) / "copy.db")
            on_failure.pop_all()
        return copy

    @contextmanager
    def _connection(self, mode: str = "rw") -> Iterator[sqlite3.Connection]:
        """A connection whose closing rolls back all that was not committed.

        It keeps SQLite's default journal: with a write-ahead log the newest events would lie in a
        second file, which a user who copies the database would miss.
        """
        address = f"{self.path.as_uri()}?mode={mode}"
        try:
            with closing(
                sqlite3.connect(address, LOCK_WAIT_S, isolation_level=None, uri=True)
            ) as connection:
                connection.execute("PRAGMA synchronous = EXTRA")
                yield connection
        except sqlite3.OperationalError as error:
            raise StorageError(
                f"{self.path}: {error}, so nothing was changed. Check the disk's free space, and "
                "that the folder exists and may be written"
            ) from None
        except sqlite3.DatabaseError as error:
            raise StorageError(
                f"{self.path}: {error}. Give the desk's own file with --data, or a copy of it"
            ) from None
