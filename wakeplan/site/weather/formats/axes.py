"""Which variables of a NetCDF file are its axes: times, members, places and heights.

The attributes of the CF conventions say so, whatever a variable is called. A usual name stands in
only for a variable whose attributes say nothing.
"""

import re
from collections.abc import Hashable, Iterator, Mapping
from enum import Enum, auto
from typing import TYPE_CHECKING

import pandas as pd

from wakeplan.errors import InputError
from wakeplan.site.tables.table import quoted
from wakeplan.site.weather.vocabulary import ISSUE_NAMES, MEMBER_NAMES

if TYPE_CHECKING:
    import xarray as xr


class Role(Enum):
    VALID_TIME = auto()
    #: ISSUE_TIME is when a forecast began, and LEAD is how long after that each step is.
    ISSUE_TIME = auto()
    LEAD = auto()
    MEMBER = auto()
    LATITUDE = auto()
    LONGITUDE = auto()
    #: The axes of a projected or rotated grid.
    X = auto()
    Y = auto()
    VERTICAL = auto()


#: The role of each variable and dimension that has one, by its name.
Roles = Mapping[Hashable, Role]

_BY_STANDARD_NAME = {
    "forecast_reference_time": Role.ISSUE_TIME,
    "forecast_period": Role.LEAD,
    "realization": Role.MEMBER,
}
#: The role for each of cf-xarray's keys, the most specific first: a longitude is an X axis too.
_BY_CF_KEY = {
    "latitude": Role.LATITUDE,
    "longitude": Role.LONGITUDE,
    "time": Role.VALID_TIME,
    "vertical": Role.VERTICAL,
    "Z": Role.VERTICAL,
    "X": Role.X,
    "Y": Role.Y,
}
_BY_NAME = {
    "valid_time": Role.VALID_TIME,
    "|".join(ISSUE_NAMES): Role.ISSUE_TIME,
    "step|lead_?time|forecast_period|prediction_timedelta": Role.LEAD,
    "|".join(MEMBER_NAMES): Role.MEMBER,
    "lat(itude)?": Role.LATITUDE,
    "lon(gitude)?": Role.LONGITUDE,
    r"(level|lev|z|alt|altitude|height(_?above_?(ground|sea|msl))?|lv_htgl)_?(\d+m?)?|dept?h": (
        Role.VERTICAL
    ),
}


def roles_in(dataset: "xr.Dataset") -> Roles:
    from cf_xarray.accessor import CFDatasetAccessor

    # cf-xarray looks only among coordinates, and many files leave their places and heights as data.
    everything = dataset.set_coords(list(dataset.data_vars))
    everything.attrs = {}
    accessor = CFDatasetAccessor(everything)
    by_standard_name = accessor.standard_names
    roles = {
        name: role
        for standard_name, role in _BY_STANDARD_NAME.items()
        for name in by_standard_name.get(standard_name, ())
    }
    found = accessor.coordinates | accessor.axes
    for key, role in _BY_CF_KEY.items():
        for name in found.get(key, ()):
            if role is not Role.VERTICAL or _may_be_vertical_axis(dataset[name], dataset):
                roles.setdefault(name, role)
    for name in (each for each in (*dataset.variables, *dataset.dims) if each not in roles):
        attrs = dataset[name].attrs
        # A standard name that CF does not know, such as "Latitude", is as good as a usual name.
        called = str(attrs.get("standard_name", "unknown")).replace("unknown", str(name)).lower()
        if "flag_meanings" not in attrs:
            roles.update(
                (name, own) for form, own in _BY_NAME.items() if re.fullmatch(form, called)
            )
    return roles


def _may_be_vertical_axis(variable: "xr.DataArray", dataset: "xr.Dataset") -> bool:
    """Tell a sensor's height from a measured pressure or sea level, which CF marks alike."""
    is_height = variable.attrs.get("standard_name") in ("height", "depth", "altitude")
    return variable.name in dataset.coords or is_height or variable.attrs.get("axis") == "Z"


def with_role(dataset: "xr.Dataset", roles: Roles, role: Role) -> list["xr.DataArray"]:
    return [dataset[name] for name in dataset.variables if roles.get(name) is role]


def times_of(
    dataset: "xr.Dataset", roles: Roles, source: str
) -> tuple["xr.Variable", "xr.Variable | None"]:
    """The times that the values are for; and when each run began, if the file is a forecast."""

    def rank(each: "xr.DataArray") -> tuple[int, ...]:
        role, name = roles.get(each.name), each.name
        by_attributes = role is Role.ISSUE_TIME, not each.ndim, role is not Role.VALID_TIME
        return *by_attributes, -each.ndim, name != "valid_time", name != "time"

    # Other times with two dimensions are the bounds of periods.
    dated = [
        dataset[name]
        for name, each in dataset.variables.items()
        if each.dtype.kind == "M" and (each.ndim < 2 or name in roles or name == "time")
    ]
    if not dated:
        raise InputError(
            f"{source}: no axis of times among {quoted(map(str, dataset.variables))}. Give an "
            "hourly series with a standard calendar"
        )
    first, *others = sorted(dated, key=rank)
    starts = [
        each.variable
        for each in others
        if roles.get(each.name) is Role.ISSUE_TIME or (each.name == "time" and "time" not in roles)
    ]
    times, issued = first.variable, next(iter(starts), None)
    lead = next(_leads(dataset, roles), None)
    is_start = roles.get(first.name) is Role.ISSUE_TIME
    if lead is not None and (is_start or not set(lead.dims) <= set(times.dims)):
        times, issued = times + lead, times
    # A reanalysis calls each of its hours the start of a run.
    has_runs = issued is not None and (issued.size == 1 or issued.ndim < times.ndim)
    return times, issued if has_runs else None


def _leads(dataset: "xr.Dataset", roles: Roles) -> Iterator["xr.Variable"]:
    """The leads of a forecast's steps, as durations. One with no unit of time is left out."""
    units = {"hour": "h", "h": "h", "minute": "m", "second": "s", "day": "D"}
    for lead in with_role(dataset, roles, Role.LEAD):
        if lead.dtype.kind == "m":
            yield lead.variable
        elif unit := units.get(str(lead.attrs.get("units", "")).rstrip("s")):
            durations = pd.to_timedelta(lead.to_numpy().ravel(), unit).to_numpy()
            yield lead.variable.copy(data=durations.reshape(lead.shape))
