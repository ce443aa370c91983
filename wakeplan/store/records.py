"""The desk's events, and the records that they leave: orders, pins, the log, forecasts and plans.

An event sets or removes records. A record is a JSON object under a key in a collection. Times in
records are on the site's clock, written as "2027-06-14 11:45", so that they sort as text.
"""

import hashlib
import json
import sqlite3
import zlib
from collections.abc import Sequence
from datetime import UTC, datetime
from typing import Any, Literal, NamedTuple

from wakeplan.store.errors import ConflictError, UnknownRecordError

#: The kinds of record. The `log` is keyed by date, `settings` by name, and the others by number.
RecordCollection = Literal[
    "orders", "pins", "log", "called_off", "forecasts", "plans", "issues", "settings"
]
#: The collections that a plan is made from. A change in any of them calls for a new plan.
PLAN_INPUTS: tuple[RecordCollection, ...] = ("orders", "pins", "log", "called_off", "forecasts")
Key = int | str
Value = dict[str, Any]
#: The new value of each record, or None to remove it.
Changes = dict[tuple[RecordCollection, Key], Value | None]

_CURRENT = "SELECT key, event, value FROM records WHERE collection = :collection"
_AS_OF_EVENT = """
    SELECT key, max(event) AS event, value FROM changes
    WHERE collection = :collection AND event <= :as_of GROUP BY key
"""


class Record(NamedTuple):
    key: Any
    #: The number of the event that last changed the record.
    version: int
    value: Value


class StoredEvent(NamedTuple):
    number: int
    recorded_at: datetime
    site_time: str
    #: One sentence on what happened, and the warnings that its user was given.
    summary: str
    notes: list[str]
    can_be_undone: bool
    #: The number of the later event that undid it, if any has.
    undone_by: int | None


class Records:
    """Reads the database within one transaction."""

    def __init__(self, connection: sqlite3.Connection, as_of_event: int | None = None) -> None:
        self._connection, self._as_of_event = connection, as_of_event

    def as_of(self, event: int) -> "Records":
        """The records as they stood just after that event."""
        return Records(self._connection, event)

    def get(self, collection: RecordCollection, key: Key) -> Record | None:
        return next(iter(self._select(collection, "key = :key", key=key)), None)

    def require(self, collection: RecordCollection, key: Key) -> Record:
        if (record := self.get(collection, key)) is None:
            raise UnknownRecordError(
                f"The desk has no {collection.removesuffix('s')} with the id {key}"
            )
        return record

    def value_of(self, collection: RecordCollection, key: Key) -> Value | None:
        record = self.get(collection, key)
        return record.value if record else None

    def setting(self, name: str) -> Any:
        record = self.get("settings", name)
        return record.value["value"] if record else None

    def every(self, collection: RecordCollection) -> list[Record]:
        return self._select(collection)

    def newest(self, collection: RecordCollection, count: int, skip: int = 0) -> list[Record]:
        """The records with the highest keys, from the highest down."""
        order = "key DESC LIMIT :count OFFSET :skip"
        return self._select(collection, order=order, count=count, skip=skip)

    def latest(self, collection: RecordCollection) -> Record | None:
        return next(iter(self.newest(collection, 1)), None)

    def unclosed_orders(self) -> list[Record]:
        unclosed = "json_extract(value, '$.status') IN ('open', 'on-hold')"
        # The unary + stops SQLite from sorting by the primary key, so it uses records_by_status.
        return self._select("orders", unclosed, order="+key")

    def orders_with(self, column: str, cell: str) -> list[Record]:
        """The orders, closed or not, that have this cell in that column, in any letter case."""
        condition = "json_extract(value, :path) = :cell COLLATE NOCASE"
        return self._select("orders", condition, path=f"$.{column}", cell=cell)

    def closed_orders(
        self, *, since: str = "", holding: str = "", count: int = -1, skip: int = 0
    ) -> list[Record]:
        """The orders closed at or after `since`, newest first.

        Only those whose number or turbine contains the text `holding` are returned.
        """
        condition = """
            json_extract(value, '$.status') = 'closed'
            AND json_extract(value, '$.closed_at') >= :since
            AND instr(
                lower(json_extract(value, '$.order') || ' ' || json_extract(value, '$.turbine')),
                lower(:holding)
            )
        """
        order = "json_extract(value, '$.closed_at') DESC LIMIT :count OFFSET :skip"
        return self._select(
            "orders", condition, order, since=since, holding=holding, count=count, skip=skip
        )

    def pins_ending_after(self, time: str) -> list[Record]:
        return self._select("pins", "json_extract(value, '$.ends') > :time", time=time)

    def log_from(self, date: str) -> list[Record]:
        return self._select("log", "key >= :date", date=date)

    def _select(
        self, collection: RecordCollection, condition: str = "1", order: str = "key", **values: Any
    ) -> list[Record]:
        """Select records by SQL. Users' text goes only in `values`, never in the SQL itself."""
        source = _CURRENT if self._as_of_event is None else _AS_OF_EVENT
        rows = self._connection.execute(
            f"SELECT * FROM ({source}) WHERE value IS NOT NULL AND {condition} ORDER BY {order}",
            values | {"collection": collection, "as_of": self._as_of_event},
        )
        return [Record(key, event, json.loads(value)) for key, event, value in rows]

    def file(self, digest: str) -> bytes:
        content = self._one("SELECT content FROM files WHERE digest = ?", digest)
        if content is None:
            raise UnknownRecordError("The desk has no such file. Upload it again")
        return zlib.decompress(content)

    def first_set_at(self, collection: RecordCollection) -> dict[Any, str]:
        """The time on the site's clock at which each record was first set, by its key."""
        query = """
            SELECT key, min(site_time) FROM changes JOIN events ON number = event
            WHERE collection = ? GROUP BY key
        """
        return dict(self._connection.execute(query, [collection]).fetchall())

    def last_event(self) -> int:
        """The number of the newest event; 0 if there is none."""
        return self._one("SELECT max(number) FROM events") or 0

    def last_change_in(self, *collections: RecordCollection) -> int:
        """The number of the newest event that changed any of these; 0 if none has."""
        query = "SELECT max(event) FROM changes WHERE collection = ?"
        return max(self._one(query, each) or 0 for each in collections)

    def keys_changed_since(self, collection: RecordCollection, event: int) -> list[Any]:
        """The keys of the records that had been set by that event, and were changed after it."""
        query = """
            SELECT DISTINCT key FROM changes AS later INDEXED BY changes_by_collection
            WHERE collection = :collection AND event > :event AND event <= coalesce(:as_of, event)
            AND EXISTS (
                SELECT 1 FROM changes
                WHERE collection = :collection AND key = later.key AND event <= :event
            )
        """
        values = {"collection": collection, "event": event, "as_of": self._as_of_event}
        return [key for (key,) in self._connection.execute(query, values)]

    def event(self, number: int) -> StoredEvent:
        if not (found := self._events("own.number = ?", number)):
            raise UnknownRecordError(f"The desk has no event number {number}")
        return found[0]

    def newest_events(self, count: int, skip: int = 0) -> list[StoredEvent]:
        return self._events("1 ORDER BY own.number DESC LIMIT ? OFFSET ?", count, skip)

    def input_events_between(self, after: int, until: int, count: int) -> list[StoredEvent]:
        """The newest `count` events that changed a plan's inputs, in the range (after, until]."""
        condition = f"""
            own.number > ? AND own.number <= ? AND EXISTS (
                SELECT 1 FROM changes WHERE event = own.number AND +collection IN {PLAN_INPUTS}
            ) ORDER BY own.number DESC LIMIT ?
        """
        return self._events(condition, after, until, count)

    def events_of(self, collection: RecordCollection, key: Key) -> list[StoredEvent]:
        """The events that changed one record, oldest first."""
        condition = "own.number IN (SELECT event FROM changes WHERE collection = ? AND key = ?)"
        return self._events(f"{condition} ORDER BY own.number", collection, key)

    def _events(self, condition: str, *values: Any) -> list[StoredEvent]:
        rows = self._connection.execute(
            f"""
            SELECT own.number, own.recorded_at, own.site_time, own.summary, own.notes,
                own.can_be_undone, (SELECT number FROM events WHERE undoes = own.number)
            FROM events AS own WHERE {condition}
            """,
            values,
        )
        return [
            StoredEvent(
                number, datetime.fromisoformat(utc), time, summary, json.loads(notes), *undoing
            )
            for number, utc, time, summary, notes, *undoing in rows
        ]

    def _one(self, query: str, *values: Any) -> Any:
        return (self._connection.execute(query, values).fetchone() or [None])[0]


class WritableRecords(Records):
    """Reads and extends the database within one transaction, in which no one else writes."""

    def __init__(self, connection: sqlite3.Connection, site_time: str) -> None:
        super().__init__(connection)
        self.site_time = site_time

    def next_key(self, collection: RecordCollection) -> int:
        """A number that no record of the collection has ever had."""
        return (self._one("SELECT max(key) FROM changes WHERE collection = ?", collection) or 0) + 1

    def keep_file(self, content: bytes) -> str:
        """Store a file's content, and return the digest by which records refer to it."""
        digest = hashlib.sha256(content).hexdigest()
        self._connection.execute(
            "INSERT OR IGNORE INTO files VALUES (?, ?)", (digest, zlib.compress(content))
        )
        return digest

    def append(
        self,
        summary: str,
        changes: Changes,
        notes: Sequence[str] = (),
        *,
        can_be_undone: bool = True,
        undoes: int | None = None,
    ) -> int:
        """Add an event with its changes, and return its number."""
        number, utc = self.last_event() + 1, datetime.now(UTC).isoformat(timespec="seconds")
        self._connection.execute(
            "INSERT INTO events VALUES (?, ?, ?, ?, ?, ?, ?)",
            (number, utc, self.site_time, summary, json.dumps(list(notes)), can_be_undone, undoes),
        )
        self._connection.executemany(
            "INSERT INTO changes VALUES (?, ?, ?, ?)",
            (
                (collection, key, number, None if value is None else json.dumps(value))
                for (collection, key), value in changes.items()
            ),
        )
        return number

    def undo(self, number: int) -> int:
        """Add an event that gives the records of an earlier one the values that they had before."""
        event = self.event(number)
        if event.undone_by or not event.can_be_undone:
            state = "has been undone already" if event.undone_by else "can't be undone"
            raise ConflictError(f'"{event.summary}" {state}')
        restored: Changes = {}
        query = "SELECT collection, key FROM changes WHERE event = ?"
        for collection, key in self._connection.execute(query, [number]).fetchall():
            if self.value_of(collection, key) != self.as_of(number).value_of(collection, key):
                raise ConflictError(
                    f'"{event.summary}" can\'t be undone, as a later change rests on it: '
                    f'"{self.events_of(collection, key)[-1].summary}" Undo that one first'
                )
            restored[collection, key] = self.as_of(number - 1).value_of(collection, key)
        return self.append(f"Undone: {event.summary}", restored, undoes=number)
