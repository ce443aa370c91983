"""The example site that the desk opens with no study: the one that `wakeplan init` writes."""

from pathlib import Path

import pandas as pd

from wakeplan.api.desk.desk import Desk
from wakeplan.api.desk.forecasts import add_forecast
from wakeplan.api.desk.log_import import import_log
from wakeplan.api.desk.orders import add_order
from wakeplan.api.desk.uploads import UploadedFile
from wakeplan.api.init import LOG, ORDERS, example_weather, init
from wakeplan.api.inputs import Folder
from wakeplan.errors import InputError
from wakeplan.notes import run_with_notes
from wakeplan.store.database import Database
from wakeplan.store.records import Changes

FOLDER_NAME = "example-site"
#: The example's clock starts on this Monday, unless it is given another time.
FIRST_MORNING = "2011-06-06 05:30"
FORECAST_HOURS = 7 * 24
#: The setting that marks a database as the example's.
IS_EXAMPLE = "is_example"


def open_example(
    data: Path | None, strategy: str | None, now: str | None, cache: Folder | None, jobs: int | None
) -> Desk:
    """Open the example's desk. The first time, write its study and give it orders and a log."""
    folder = (data.parent if data else Path()) / FOLDER_NAME
    if data and data.exists():
        _refuse_real_site(Database(data))
    if not (study := folder / "operations.yaml").exists():
        init(folder)
    data, now = data or folder / "site.db", now or FIRST_MORNING
    desk = Desk(study, data, strategy=strategy, now=now, cache=cache, jobs=jobs)
    with desk.writing() as records:
        if records.setting(IS_EXAMPLE):
            return desk
        mark: Changes = {("settings", IS_EXAMPLE): {"value": True}}
        records.append("The example site was set up.", mark, can_be_undone=False)
    shift = pd.Timestamp(desk.now()).normalize() - pd.Timestamp(FIRST_MORNING).normalize()
    for order in _moved(ORDERS, ["not_before", "due"], shift).to_dict("records"):
        add_order(desk, order)
    import_log(desk, _as_file("log.csv", _moved(LOG, ["date"], shift)))
    return desk


def add_example_forecast_if_due(desk: Desk) -> None:
    """Give the example a new forecast each day: New York's true weather on those dates of 2011."""
    today = pd.Timestamp(desk.now()).normalize()
    with desk.reading() as records:
        if (newest := records.latest("forecasts")) and pd.Timestamp(newest.value["added"]) >= today:
            return
    first = pd.Timestamp(FIRST_MORNING[:4]) + pd.Timedelta(days=today.dayofyear - 1)
    week = run_with_notes(example_weather)[0][first:][:FORECAST_HOURS]
    week = week.set_axis(week.index + (today - first)).reset_index()
    add_forecast(desk, [_as_file("example-forecast.csv", week)], "example")


def _refuse_real_site(database: Database) -> None:
    database.create_or_migrate()
    with database.reading() as records:
        if records.last_event() > 1 and not records.setting(IS_EXAMPLE):
            raise InputError(
                f"{database.path}: this is a real site's desk, and no study was given. Name its "
                "study: wakeplan serve STUDY --data ..."
            )


def _moved(columns: dict[str, list[object]], dated: list[str], shift: pd.Timedelta) -> pd.DataFrame:
    """Build one of the example's tables, with the `dated` columns moved by `shift` (whole days)."""
    table = pd.DataFrame(columns)
    for name in dated:
        table[name] = [
            c and f"{pd.Timestamp(c[:10]) + shift:%Y-%m-%d}{c[10:]}" for c in table[name]
        ]
    return table


def _as_file(name: str, table: pd.DataFrame) -> UploadedFile:
    return UploadedFile(name, table.to_csv(index=False).encode())
