"""Small studies with `sizing.options`."""

import wakeplan
from tests.helpers import SMALL_FARM

SHIFTS = {"day": ["08:00", "20:00"], "night": ["20:00", "08:00"]}
WORK = [{"name": "service", "hours": 20}, {"name": "reset", "hours": 4, "failures_per_year": 5}]
SITE = {
    "farm": SMALL_FARM,
    "site": {"distance_km": 30},
    "work": WORK,
    "vessels": {"boat": {"day_rate": 300}, "big": {"day_rate": 500, "max_wave_height": 2}},
    "crew": {"technicians": 4, "wage_per_hour": 10},
    "hire": "year",
    "objective": "cost",
    "replications": 1,
    "strategies": [{"name": "site", "vessel": "boat", "set_size": 2, "day": "routed"}],
}


def with_options(availability=None, keys=None, **options):
    return SITE | (keys or {}) | {"sizing": {"options": options, "availability": availability}}


ONE_OR_TWO_BOATS = with_options(vessels={"boat": [0, 2]})


def hindcast_of(study, weather, fleet, technicians, shifts=()):
    """The summary of one option, from a study that is written out by hand."""
    changes = {
        "strategies.*.vessel": [name for name, count in fleet.items() for _ in range(count)],
        "crew.technicians": technicians,
    } | {f"vessels.{name}.shifts": list(shifts) for name in fleet}
    loaded = wakeplan.load_study(study, changes=changes)
    return wakeplan.hindcast(loaded, weather=weather, jobs=1).summary.iloc[0]
