"""Checking a strategy's kind of day against the study's shifts, vessels and hours of duty."""

from collections.abc import Mapping

from wakeplan.access.trip import Trip
from wakeplan.access.vessel import Vessel
from wakeplan.errors import InputError
from wakeplan.notes import warn
from wakeplan.site.shifts import shifts_of
from wakeplan.strategies.strategy import Strategy
from wakeplan.study.model import Study

#: A day that can be longer than this gets a warning, unless `crew.max_hours` is set.
LONG_DAY_HOURS = 14
#: The keys of a vessel that only a routed day can honour.
ROUTED_KEYS = ("shifts", "trips_per_shift", "margin_minutes", "min_visibility_m", "port_call_days")


def check_day(study: Study, strategy: Strategy, trips: Mapping[str, Trip]) -> None:
    """Refuse fixed days with keys that need routed days, and check the length of a crew's duty."""
    names, most = dict.fromkeys(strategy.vessel), study.crew.max_hours
    if strategy.day == "fixed":
        _refuse_routed_keys(study, strategy)
        longest = study.campaign.shift_hours + 2 * max(trips[each].transit_hours for each in names)
        if most and longest > most + 1e-9:
            raise InputError(
                f"crew.max_hours: a fixed day of {strategy.name} lasts {longest:g} hours with its "
                f"transit, which is over {most:g}. Shorten campaign.shift_hours, or set day: routed"
            )
    else:
        shifts = study.campaign.with_shifts(shifts_of(study.site.shifts)).shifts
        worked = (shifts[at] for name in names for at in study.vessels[name].shifts_worked(shifts))
        longest = max(each.closes - each.opens for each in worked) / 60
    if not most and longest > LONG_DAY_HOURS:
        warn(
            f"A crew can be on duty for {longest:g} hours at a stretch, which is over "
            f"{LONG_DAY_HOURS}. Set crew.max_hours, or give shorter site.shifts"
        )


def _refuse_routed_keys(study: Study, strategy: Strategy) -> None:
    keys = ["site.shifts"] * bool(study.site.shifts) + ["replan: live"] * (
        strategy.replan == "live"
    )
    keys += (
        f"vessels.{name}.{key}"
        for name in dict.fromkeys(strategy.vessel)
        for key in ROUTED_KEYS
        if getattr(study.vessels[name], key) != Vessel.model_fields[key].default
    )
    if keys:
        raise InputError(
            f'Strategy "{strategy.name}" has fixed days, which can\'t honour {", ".join(keys)}. '
            f"Give it day: routed, or remove {'that key' if len(keys) == 1 else 'those keys'}"
        )
