"""The tables of the desk's database, as the migrations that make each version of its format."""

#: The id in SQLite's header that marks a file as a desk's database: the letters "wkpl".
APPLICATION_ID = 0x776B706C

_NEVER_REWRITTEN = "".join(
    f"""
    CREATE TRIGGER {table}_refuse_{action} BEFORE {action} ON {table}
    BEGIN SELECT RAISE(ABORT, 'the list of events only grows'); END;
    """
    for table in ("events", "changes", "files")
    for action in ("update", "delete")
)

_VERSION_1 = f"""
    PRAGMA application_id = {APPLICATION_ID};

    -- What happened: recorded_at is the true time in UTC, and site_time is on the desk's clock.
    CREATE TABLE events (
        number INTEGER PRIMARY KEY,
        recorded_at TEXT NOT NULL,
        site_time TEXT NOT NULL,
        summary TEXT NOT NULL,
        notes TEXT NOT NULL,
        can_be_undone INTEGER NOT NULL,
        undoes INTEGER UNIQUE REFERENCES events
    );

    -- The JSON value that an event gave a record, or NULL if it removed the record.
    CREATE TABLE changes (
        collection TEXT NOT NULL,
        key NOT NULL,
        event INTEGER NOT NULL REFERENCES events,
        value TEXT,
        PRIMARY KEY (collection, key, event)
    );
    CREATE INDEX changes_by_event ON changes (event);
    CREATE INDEX changes_by_collection ON changes (collection, event);

    -- Forecasts, plans and uploads, compressed with zlib, by the SHA-256 of their content.
    CREATE TABLE files (digest TEXT PRIMARY KEY, content BLOB NOT NULL);
    {_NEVER_REWRITTEN}

    -- Each record's latest change, so that no page has to go through the events.
    CREATE TABLE records (
        collection TEXT NOT NULL,
        key NOT NULL,
        event INTEGER NOT NULL,
        value TEXT,
        PRIMARY KEY (collection, key)
    );
    CREATE INDEX records_by_status ON records (
        collection, json_extract(value, '$.status'), json_extract(value, '$.closed_at')
    );
    CREATE TRIGGER records_follow_changes AFTER INSERT ON changes
    BEGIN REPLACE INTO records VALUES (new.collection, new.key, new.event, new.value); END;
"""

#: Each script takes a file to the next version, from 0 for an empty file. A released script is
#: never changed.
MIGRATIONS = (_VERSION_1,)
