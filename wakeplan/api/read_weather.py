"""`wakeplan.read_weather`: read weather files without a study."""

from collections.abc import Mapping
from typing import Any

import xarray as xr

from wakeplan.errors import InputError
from wakeplan.notes import taking_notes
from wakeplan.results.columns import unit_of
from wakeplan.site.weather.load import merged, read_sources
from wakeplan.site.weather.quality import warn_of_oddities
from wakeplan.study.load import load_study


def read_weather(
    files: Any,
    *,
    site: Mapping[str, Any] | None = None,
    hub_height_m: float = 150,
    **weather_keys: Any,
) -> xr.Dataset:
    """Read hourly weather from files in any format that a study accepts.

    - `files`: a path, a glob pattern, or a list of them.
    - `site`: the keys of a study's `site` section. They set the time zone of the result, and choose
      the cell of a gridded file.
    - `hub_height_m`: the height in metres at which to give the hub's wind.
    - `weather_keys`: any keys of a study's `weather` section.

    Returns an xarray Dataset over `time`, with NaN in gaps. Its variables are the columns of
    `check(study).weather` that the files hold. Its attribute `notes` lists the warnings and
    assumptions.
    """
    if not 1 <= hub_height_m <= 1000:
        raise InputError(f"hub_height_m is {hub_height_m:g}. Give 1 to 1,000 metres")
    study = load_study({"site": dict(site or {}), "weather": weather_keys | {"file": files}})
    with taking_notes() as notes:
        sources = read_sources(study.weather, study.site, hub_height_m, None)
        record = merged(sources, needed=())
        warn_of_oddities(record)
    dataset = xr.Dataset(record.table().set_index("time").dropna(axis=1, how="all"))
    for name, each in dataset.data_vars.items():
        each.attrs["units"] = unit_of(str(name))
    dataset["time"].attrs["timezone"] = "local"
    return dataset.assign_attrs(
        hub_height_m=hub_height_m, notes="\n".join([*notes.warnings, *notes.assumptions])
    )
