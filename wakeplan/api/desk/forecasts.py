"""The desk's forecasts. Plans are made on the one that was added last.

A forecast's record holds its `files`, each with a `name` and a `digest`; its `origin`; the times
`added`, `first_hour`, `last_hour` and, if its files say, `issued`; and the `credits` of its data.
"""

from collections.abc import Mapping, Sequence
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any, Literal

import numpy as np

from wakeplan.api.desk.desk import Desk
from wakeplan.api.desk.uploads import UploadedFile, read_uploads
from wakeplan.api.inputs import Inputs
from wakeplan.errors import InputError
from wakeplan.model.minutes import minute_in_words, minute_number
from wakeplan.notes import counted, taking_notes, warn
from wakeplan.report.plan_parts import age_in_words
from wakeplan.simulation.morning.horizon import days_covered, hours_covered
from wakeplan.site.weather.load import merged_runs
from wakeplan.site.weather.settings import FileSettings
from wakeplan.store.records import Record
from wakeplan.study.model import Study

#: Where a forecast came from. The study's `forecast` keys apply only to an upload, since wakeplan
#: wrote the other files itself.
ForecastOrigin = Literal["upload", "fetch", "example"]
MOST_FILES = 200
STALE_AFTER_HOURS = 24
_HOW_ADDED = {"upload": "uploaded", "fetch": "fetched", "example": "made for the example"}


def add_forecast(desk: Desk, files: Sequence[UploadedFile], origin: ForecastOrigin) -> Record:
    """Add a forecast from one or more files, such as one of wind and one of waves."""
    if len(files) > MOST_FILES:
        raise InputError(f"{len(files):,} files is past the limit of {MOST_FILES}. Zip them")
    site, now = desk.site().require_readable(), desk.now()
    inputs = Inputs(with_forecast_keys_for(origin, site.study))
    facts, notes = read_uploads(lambda paths: _facts_of(inputs, paths, now), files)
    with desk.writing() as records:
        kept = [{"name": f.shown_name, "digest": records.keep_file(f.content)} for f in files]
        key = records.next_key("forecasts")
        value = {"files": kept, "origin": origin, "added": records.site_time} | facts
        event = records.append(
            f"A forecast of {counted(facts['runs'], 'run')} was {_HOW_ADDED[origin]}, from "
            f"{facts['first_hour']} to {facts['last_hour']}.",
            {("forecasts", key): value},
            notes,
        )
    return Record(key, event, value)


def with_forecast_keys_for(origin: ForecastOrigin, study: Study) -> Study:
    return study if origin == "upload" else study.model_copy(update={"forecast": FileSettings()})


def age_of(forecast: Mapping[str, Any], now: str) -> tuple[str, bool]:
    """A forecast's age in words, and whether it is so old that its user should be cautioned."""
    hours = _hours_old(forecast, now)
    return age_in_words(hours), hours >= STALE_AFTER_HOURS


def _hours_old(forecast: Mapping[str, Any], now: str) -> float:
    """The hours since a forecast was issued or, if its files don't say, since it was added."""
    since = forecast["issued"] or forecast["added"]
    return max(
        (datetime.fromisoformat(now) - datetime.fromisoformat(since)) / timedelta(hours=1), 0
    )


def _facts_of(inputs: Inputs, paths: list[Path], now: str) -> dict[str, Any]:
    with taking_notes() as notes:
        sources, issued = inputs.read_forecast(list(paths))
    runs = merged_runs(sources)
    days_covered(runs)  # refuses a whole record of weather that was taken for a forecast
    start, end = hours_covered(runs)
    first_hour, last_hour, ends = (minute_in_words(minute_number(t)) for t in (start, end - 1, end))
    if ends <= now:
        raise InputError(f"The forecast ends at {ends}, and it is now {now}. Give a newer one")
    if start > np.datetime64(now) + np.timedelta64(1, "D"):
        warn(f"The forecast begins only at {first_hour}, so nothing is planned before then.")
    return {
        "runs": len(runs),
        "first_hour": first_hour,
        "last_hour": last_hour,
        "issued": None if issued is None else minute_in_words(minute_number(issued)),
        "credits": notes.credits,
    }
