"""The list of events: it only grows, explains the past, can be undone, migrated and copied."""

import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
from hypothesis import given
from hypothesis import strategies as st

from wakeplan import InputError
from wakeplan.store import schema
from wakeplan.store.database import Database


def opened(path):
    database = Database(path)
    database.create_or_migrate()
    return database


def set_pins(database, values):
    changes = {("pins", key): None if each is None else {"n": each} for key, each in values.items()}
    with database.writing("2027-06-14 05:30") as records:
        return records.append(f"Set {values}.", changes)


def pins_of(database, as_of=None):
    with database.reading(as_of) as records:
        return {key: value["n"] for key, _, value in records.every("pins")}


def undo(database, event):
    with database.writing("2027-06-14 06:00") as records:
        return records.undo(event)


STEPS = st.lists(
    st.dictionaries(st.integers(1, 3), st.none() | st.integers(0, 2), min_size=1), max_size=5
)


@given(steps=STEPS)
def test_every_past_state_is_kept_and_undoing_in_reverse_passes_through_each(
    tmp_path_factory, steps
):
    database, states = opened(tmp_path_factory.mktemp("desk") / "site.db"), [{}]
    for step in steps:
        set_pins(database, step)
        states.append({key: each for key, each in (states[-1] | step).items() if each is not None})
    for event in range(len(steps), 0, -1):
        assert pins_of(database) == states[event]
        undo(database, event)
    assert pins_of(database) == {}
    assert [pins_of(database, event) for event in range(len(states))] == states


def test_an_event_is_not_undone_twice_nor_from_under_a_later_one(tmp_path):
    database = opened(tmp_path / "site.db")
    first, second = set_pins(database, {1: 0, 2: 0}), set_pins(database, {2: 1})
    with pytest.raises(InputError, match=r"a later change rests on it: \"Set \{2: 1\}"):
        undo(database, first)
    undoing = undo(database, second)
    with pytest.raises(InputError, match="undone already"):
        undo(database, second)
    undo(database, undoing)
    assert pins_of(database) == {1: 0, 2: 1}


@pytest.mark.parametrize(
    "query", ["DELETE FROM events", "UPDATE changes SET value = NULL", "DELETE FROM files"]
)
def test_nothing_that_was_stored_can_be_rewritten(tmp_path, query):
    set_pins(database := opened(tmp_path / "site.db"), {1: 0})
    with database.writing("") as records:
        records.keep_file(b"a plan")
    with closing(sqlite3.connect(database.path)) as raw, pytest.raises(sqlite3.IntegrityError):
        raw.execute(query)


def test_a_block_that_fails_adds_nothing(tmp_path):
    database = opened(tmp_path / "site.db")
    with pytest.raises(ZeroDivisionError), database.writing("") as records:
        records.append("Half done.", {("pins", 1): {"n": 0}})
        raise ZeroDivisionError
    assert pins_of(database) == {}


def test_a_copy_made_while_others_write_holds_only_whole_events(tmp_path):
    database = opened(tmp_path / "site.db")
    set_pins(database, {1: -1, 2: -1})
    with ThreadPoolExecutor(2) as pool:
        writes = [pool.submit(set_pins, database, {1: n, 2: n}) for n in range(20)]
        for number in range(5):
            database.copy_to(tmp_path / f"{number}.db")
            copied = pins_of(opened(tmp_path / f"{number}.db"))
            assert copied[1] == copied[2]
    assert sorted(each.result() for each in writes) == list(range(2, 22))


def test_a_migration_keeps_the_old_file_and_one_that_fails_changes_nothing(tmp_path, monkeypatch):
    set_pins(database := opened(tmp_path / "site.db"), {1: 7})
    released, addition = schema.MIGRATIONS, "CREATE TABLE later (n)"
    monkeypatch.setattr(schema, "MIGRATIONS", (*released, f"{addition}; SELECT * FROM absent"))
    with pytest.raises(InputError, match="nothing was changed"):
        database.create_or_migrate()
    monkeypatch.setattr(schema, "MIGRATIONS", (*released, addition))
    assert pins_of(opened(database.path)) == {1: 7}
    monkeypatch.setattr(schema, "MIGRATIONS", released)
    assert pins_of(opened(tmp_path / f"site.db.format-{len(released)}")) == {1: 7}
    with pytest.raises(InputError, match="Upgrade wakeplan"):
        database.create_or_migrate()


def test_a_file_that_is_no_desks_is_left_alone(tmp_path):
    (tmp_path / "notes.db").write_text("order,turbine\n" * 20)
    with closing(sqlite3.connect(tmp_path / "other.db")) as other:
        other.execute("CREATE TABLE mine (n)")
    for name, told in (("notes.db", "not a database"), ("other.db", "another program's")):
        before = (tmp_path / name).read_bytes()
        with pytest.raises(InputError, match=told):
            opened(tmp_path / name)
        assert (tmp_path / name).read_bytes() == before
