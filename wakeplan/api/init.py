"""`wakeplan.init`: write starter studies with example data."""

import json
from contextlib import suppress
from datetime import date
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd
from jinja2 import Environment, PackageLoader

from wakeplan.api.inputs import Folder, Inputs
from wakeplan.errors import InputError
from wakeplan.notes import run_with_notes, warn
from wakeplan.report.csv import write_csv
from wakeplan.report.folder import Writer, prepare_folder, write_files
from wakeplan.site.nearest_zones import nearest_zones
from wakeplan.site.weather.settings import SiteSettings
from wakeplan.study.examples import examples_folder
from wakeplan.study.load import load_study
from wakeplan.study.schema import study_schema
from wakeplan.wakes.uncertainty import REAL_SITE_DIRECTION_STD_DEG

#: The years of the example's weather that the starter study gets, and the weeks of its forecasts.
YEARS = slice("2001", "2010")
FORECAST = slice("2011-06-06", "2011-06-12")
LATER_FORECAST = slice("2011-06-08", "2011-06-14")
DONE = {
    "date": ["2011-04-21", "2011-05-12"],
    "turbines": ["T01 T06 T11 T16 T21", "T02 T07 T12"],
    "hours": [10, 8],
}
#: The open orders of operations.yaml on its first Monday, and the log that goes with them.
ORDERS: dict[str, list[Any]] = {
    "order": ["WO-101", "WO-102"],
    "turbine": ["T07", "T19"],
    "hours": [7.5, 4],
    "technicians": [2, 2],
    "not_before": ["2011-06-04 22:00", ""],
    "due": ["", "2011-06-10"],
    "stopped": ["yes", "no"],
}
LOG: dict[str, list[Any]] = {
    "date": ["2011-04-21", "2011-04-21", "2011-05-12"],
    "turbines": ["T01 T06 T11 T16", "T01 T06 T11 T16", "T02 T07 T12"],
    "hours": [4, 4.5, 8],
    "work": ["inspection", "service", "service"],
}
#: Two crews that take turns, each with holders of each skill. The names are placeholders.
PEOPLE = {
    "name": [f"Tech-{number:02}" for number in range(1, 37)],
    "skills": ["HV", "HV rope", "rope", *[""] * 15] * 2,
    "rota": "7/7",
    "first_day": ["2011-06-01"] * 18 + ["2011-06-08"] * 18,
    "away": ["", "", "", "2011-06-07", *[""] * 32],
}
PINS = {"pin": ["not"], "subject": ["T03"], "from": ["2011-06-06"], "to": ["2011-06-14"]}
STARTERS = {"study.yaml": "starter.yaml.jinja", "operations.yaml": "starter_operations.yaml.jinja"}
#: A crew boat's day rate by its wave limit in metres. starter_rates.yaml.jinja gives the sources.
DAY_RATE_USD = {1.5: 2500, 2.0: 3200}
#: The number of years of past weather that a new site is advised to fetch.
YEARS_TO_FETCH = 30


def init(folder: Folder, *, at: str | tuple[float, float] | None = None) -> list[Path]:
    """Write two commented starter studies, study.yaml and operations.yaml, with example data.

    Both studies link to study.schema.json, which editors use to complete and check their keys.

    - `folder`: the folder to write in. No existing file is replaced.
    - `at`: the site's latitude and longitude in degrees, as a pair or as text such as "40.0,-72.5".
      The studies are then placed there, and read the weather that `fetch` downloads into the folder
      "weather" beside them.

    Returns the paths of the files written.
    """
    folder, position = Path(folder), None if at is None else _position_of(at)
    prepare_folder(folder)
    zones = nearest_zones(*position, 3) if position else []
    distance_km = SiteSettings().distance_km
    starters = Environment(
        loader=PackageLoader("wakeplan.study", "."), trim_blocks=True, keep_trailing_newline=True
    )
    starters.globals.update(
        at=position,
        zones=zones,
        day_rate=DAY_RATE_USD,
        direction_std_deg=REAL_SITE_DIRECTION_STD_DEG,
        distance_km=distance_km,
        years=years_to_fetch(),
        weather="weather/history-*.json" if position else "weather.csv",
    )
    texts = {name: starters.get_template(each).render() for name, each in STARTERS.items()}
    tables = run_with_notes(_example_tables)[0]
    if position:  # the other tables tell of the example's own weather and days
        people = tables["people.csv"].assign(away="")
        tables = {"layout.csv": tables["layout.csv"], "people.csv": people}
    writers: dict[str, Writer] = {name: _text_writer(text) for name, text in texts.items()}
    writers |= {name: partial(write_csv, table) for name, table in tables.items()}
    writers["study.schema.json"] = _text_writer(json.dumps(study_schema(), indent=1))
    for name in writers:
        if (folder / name).exists():
            raise InputError(
                f"{folder / name}: this is already there, so nothing was written. Choose a new "
                "folder"
            )
    written = write_files(folder, writers)
    if position:
        warn(
            f"Confirm two guesses in both studies: the crew's clock is taken to be {zones[0]} "
            f"(site.timezone), and the port to be {distance_km:g} km away (site.port). The "
            "layout, the work, the vessels and the people are an example's, so replace them with "
            "the site's own"
        )
    return written


def years_to_fetch() -> str:
    """The latest `YEARS_TO_FETCH` whole years, as text for `fetch`, such as "1995-2024"."""
    last = date.today().year - 1
    return f"{last - YEARS_TO_FETCH + 1}-{last}"


def _position_of(at: str | tuple[float, float]) -> tuple[float, float]:
    with suppress(ValueError, TypeError):
        latitude, longitude = map(float, at.split(",") if isinstance(at, str) else at)
        if abs(latitude) <= 90 and abs(longitude) <= 180:
            return latitude, longitude
    raise InputError(
        f'at: "{at}" is no position. Give the latitude and then the longitude in decimal degrees, '
        "with south and west negative, as in 40.0,-72.5"
    )


def _text_writer(text: str) -> Writer:
    return partial(Path.write_bytes, data=text.encode())


def example_weather() -> pd.DataFrame:
    """The default example's wind at 10 m and its waves, by hour."""
    weather = Inputs(load_study()).weather.table().set_index("time")
    weather = weather.rename(columns={"wind_speed_10m": "wind_speed"})
    return weather[["wind_speed", "wind_direction", "wave_height"]].round(3)


def _example_tables() -> dict[str, pd.DataFrame]:
    """The starter studies' data, by the names of their files."""
    farm, weather = Inputs(load_study()).farm, example_weather()
    names = [f"T{number + 1:02}" for number in range(len(farm))]
    tasks = pd.read_csv(examples_folder() / "tasks.csv")
    return {
        "weather.csv": weather[YEARS].reset_index(),
        "layout.csv": pd.DataFrame({"name": names, "x": farm.x_m, "y": farm.y_m}),
        "tasks.csv": tasks.assign(turbine=[names[number - 1] for number in tasks["turbine"]]),
        "forecast.csv": weather[FORECAST].reset_index(),
        "done.csv": pd.DataFrame(DONE),
        "orders.csv": pd.DataFrame(ORDERS),
        "log.csv": pd.DataFrame(LOG),
        "people.csv": pd.DataFrame(PEOPLE),
        "pins.csv": pd.DataFrame(PINS),
        "forecast-wednesday.csv": weather[LATER_FORECAST].reset_index(),
    }
