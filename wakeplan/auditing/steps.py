"""The rules for a job's visits: set-up time, daylight, teams at once, and the order of steps."""

import math
from collections import Counter
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from wakeplan.arrays import Bools, Ints
from wakeplan.auditing.records import (
    DAY,
    EARLIEST_MINUTE,
    ROUNDING,
    Breach,
    Breaches,
    Schedule,
    minutes_of,
    overlapping,
)
from wakeplan.auditing.work import seasons_of, unclosed_jobs
from wakeplan.site.calendar import date_in, first_from
from wakeplan.work.kinds import VisitKeys

#: The default rules of a job. `jobs` is the number of jobs of that name on one turbine.
USUAL: dict[str, Any] = dict(VisitKeys()) | {
    "hours": 0.0,
    "after": "",
    "is_fault": False,
    "jobs": 1,
}
#: Each of a job's two steps is rounded up to a minute.
SLACK_HOURS = 2 / 60


def rules_of(schedule: Schedule) -> pd.DataFrame:
    """A row for each visit with its work's keys: an order's own in a plan, or else the study's."""
    if "rules" not in schedule.found:
        kinds = {
            kind.name: USUAL
            | {key: getattr(kind, key) for key in USUAL if hasattr(kind, key)}
            | {"jobs": math.inf if kind.is_fault else 1}
            for kind in schedule.study.work
        }
        own = dict(_rules_of_orders(schedule, kinds))
        keys = list(zip(schedule.visits["work"], schedule.visits["turbine"], strict=True))
        codes, distinct = pd.factorize(pd.Series(keys, dtype=object))
        rows = [own.get(key) or kinds.get(key[0], USUAL) for key in distinct]
        schedule.found["rules"] = pd.DataFrame(rows, columns=list(USUAL)).iloc[codes]
    return schedule.found["rules"]


def _rules_of_orders(
    schedule: Schedule, kinds: dict[str, dict[str, Any]]
) -> Iterator[tuple[tuple[str, str], dict[str, Any]]]:
    """Yield the keys of a plan's jobs, by work and turbine. Release 0.2.0 wrote none of them."""
    if schedule.jobs is None or "needs" not in schedule.jobs:
        return
    jobs = unclosed_jobs(schedule.jobs).astype({"turbine": str})
    for key, rows in jobs.groupby(["work", "turbine"]):
        row = rows.iloc[0]
        keys = {
            name: row[name]
            for name in VisitKeys.model_fields
            if name in row and pd.notna(row[name])
        }
        rules = USUAL | dict(
            VisitKeys.model_validate({k: str(v) for k, v in keys.items() if v != ""})
        )
        yield (
            key,
            rules
            | {
                "hours": float(row["hours"]) - rules["diagnosis_hours"],
                "after": row["after"] if pd.notna(row["after"]) else "",
                "is_fault": float(row["power_left"]) < 1 or kinds.get(key[0], USUAL)["is_fault"],
                "jobs": len(rows),
            },
        )


def is_on_fault(schedule: Schedule) -> Bools:
    """Whether each visit's job may be a fault.

    A plan's tables do not say so for a place that is no turbine, so all work there counts.
    """
    is_elsewhere = (schedule.turbine >= len(schedule.farm)) & (schedule.jobs is not None)
    return rules_of(schedule)["is_fault"].to_numpy(bool) | is_elsewhere


def visit_rules(schedule: Schedule) -> Breaches:
    visits, rules = schedule.visits, rules_of(schedule)
    setup = np.zeros(schedule.stay.max(initial=0) + 1)
    np.maximum.at(setup, schedule.stay, rules["setup_minutes"].to_numpy(float))
    needed = (60 * np.bincount(schedule.stay, visits["hours"], len(setup)) + setup)[schedule.stay]
    is_short = (needed > visits["pick_up"] - visits["drop_off"] + 2 * ROUNDING) & (setup > 0)[
        schedule.stay
    ]
    yield Breach("setup", "visits", is_short, "the stay leaves no time for setup_minutes")
    is_dark = np.zeros(visits.count, bool)
    for row in np.flatnonzero(rules["daylight"]):
        start, end = int(visits["drop_off"][row]), int(visits["pick_up"][row])
        light = map(schedule.clock.daylight, range(start // DAY - 1, end // DAY + 2))
        is_dark[row] = (
            sum(max(min(end, sets + 1) - max(start, rises), 0) for rises, sets in light)
            < end - start
        )
    yield Breach(
        "daylight",
        "visits",
        is_dark,
        "the work needs daylight, but part of the visit is in the dark",
    )
    is_split = ~rules["split"].to_numpy(bool)
    if is_split.any():
        for whole in (rules["hours"], rules["diagnosis_hours"], *_hours_left_of_steps(schedule)):
            is_split &= 60 * np.abs(visits["hours"] - np.asarray(whole, float)) > 1
    yield Breach("split", "visits", is_split, "this work must be done in one visit")


def _hours_left_of_steps(schedule: Schedule) -> Iterator[np.ndarray]:
    """Yield the hours that the log leaves of each visit's job, and then of its diagnosis."""
    if schedule.jobs is not None:
        jobs = unclosed_jobs(schedule.jobs).astype({"turbine": str, "hours_left_before": float})
        keys = pd.MultiIndex.from_arrays([schedule.visits["work"], schedule.visits["turbine"]])
        left = jobs.groupby(["work", "turbine"])["hours_left_before"].min().reindex(keys).fillna(0)
        yield from (left.to_numpy(), left.to_numpy() - rules_of(schedule)["hours"].to_numpy(float))


def side_by_side(schedule: Schedule) -> Breaches:
    """Check that a turbine has at most `teams_per_turbine` jobs at once, and a job `max_teams`."""
    visits, is_crowded = schedule.visits, np.zeros(schedule.visits.count, bool)
    _, first = np.unique(schedule.stay, return_index=True)
    turbine, start, end = (
        each[first] for each in (schedule.turbine, visits["drop_off"], visits["pick_up"])
    )
    most_teams, jobs = (rules_of(schedule)[key].to_numpy() for key in ("max_teams", "jobs"))
    for at in np.flatnonzero(overlapping(turbine, start, end)):
        there = first[(turbine == turbine[at]) & (start <= start[at]) & (start[at] < end)]
        row_of, teams = (
            dict(zip(visits["work"][there], there, strict=True)),
            Counter(visits["work"][there]),
        )
        going_on = {
            name: math.ceil(count / most_teams[row_of[name]]) for name, count in teams.items()
        }
        is_crowded[first[at]] = sum(
            going_on.values()
        ) > schedule.study.farm.teams_per_turbine or any(
            count > jobs[row_of[name]] for name, count in going_on.items()
        )
    shared = np.isin(schedule.stay, schedule.stay[is_crowded])
    yield Breach("one-team", "visits", shared, "another team is on the turbine")


def in_turn(schedule: Schedule) -> Breaches:
    visits, rules = schedule.visits, rules_of(schedule)
    is_early = np.zeros(visits.count, bool)
    for name in set(rules["after"]) - {""}:
        assert schedule.jobs is not None
        is_early |= (rules["after"] == name).to_numpy() & (
            visits["drop_off"] < _finished_at(schedule, name)
        )
    yield Breach(
        "after", "visits", is_early, "the job starts before the order that it follows is finished"
    )
    is_early = np.zeros(visits.count, bool)
    has_steps = np.flatnonzero((rules["diagnosis_hours"] > 0) | (rules["lead_days"] > 0))
    keys = pd.DataFrame({name: visits[name][has_steps] for name in ("work", "turbine")})
    for own in keys.groupby(["work", "turbine"]).indices.values():
        for rows, raised, hours_done in _periods_with_open_jobs(schedule, has_steps[own]):
            is_early[rows] = _is_before_its_part(schedule, rows, raised, hours_done)
    yield Breach(
        "part",
        "visits",
        is_early,
        "the repair starts before its diagnosis is done or its part has arrived",
    )


def _finished_at(schedule: Schedule, name: str) -> float:
    """The minute by which a plan has finished every order of that name."""
    assert schedule.jobs is not None
    jobs, is_its = unclosed_jobs(schedule.jobs), schedule.visits["work"] == name
    jobs = jobs[jobs["work"] == name]
    needed = jobs["hours_left_before"].astype(float)[jobs["cleared_at"].isna()].sum()
    if schedule.visits["hours"][is_its].sum() < needed - 1e-3:
        return math.inf
    return max(
        [EARLIEST_MINUTE, *schedule.visits["pick_up"][is_its], *minutes_of(jobs["cleared_at"])]
    )


def _periods_with_open_jobs(schedule: Schedule, rows: Ints) -> Iterator[tuple[Ints, Ints, float]]:
    """Split the visits to one kind of work on one turbine wherever no such job is open.

    Gives each part's rows, the minutes at which its jobs were raised, and the hours done before.
    """
    visits, stops, rules = schedule.visits, schedule.stops, rules_of(schedule).iloc[rows[0]]
    work, turbine = visits["work"][rows[0]], visits["turbine"][rows[0]]
    if schedule.jobs is not None:
        jobs = unclosed_jobs(schedule.jobs)
        jobs = jobs[(jobs["work"] == work) & (jobs["turbine"].astype(str) == turbine)]
        since = np.where(
            jobs["since"].isna(), minutes_of(jobs["not_before"]), minutes_of(jobs["since"])
        )
        done = jobs["hours"].astype(float) - jobs["hours_left_before"].astype(float)
        yield (
            rows,
            since.clip(EARLIEST_MINUTE),
            float(done.sum()) if rules["diagnosis_hours"] else 0,
        )
    elif not rules["is_fault"]:
        seasons = seasons_of(schedule)[rows]
        kind = next(each for each in schedule.study.work if each.name == work)
        for year in np.unique(seasons):
            opens = date_in(year, schedule.study.campaign.season[0])
            opens = first_from(opens, kind.not_before) if kind.not_before else opens
            yield rows[seasons == year], np.array([DAY * opens.astype(int)]), 0
    else:  # a fault that takes no power has no stops, and can't be followed
        power_left = next(k.power_left for k in schedule.study.work if k.name == work) or 0
        is_its = (stops["work"] == work) & (stops["turbine"] == turbine)
        own = np.flatnonzero(is_its & (stops["power_left"] == power_left))
        own = own[stops["start"][own].argsort()]
        is_first = ~overlapping(0 * own, stops["start"][own], stops["end"][own] + 1)
        for period in np.split(own, np.flatnonzero(is_first)[1:]) if len(own) else ():
            start, end = stops["start"][period], stops["end"][period].max()
            is_inside = (start[0] <= visits["drop_off"][rows]) & (visits["drop_off"][rows] < end)
            yield rows[is_inside], start, 0


def _is_before_its_part(schedule: Schedule, rows: Ints, raised: Ints, hours_done: float) -> Bools:
    """Whether each visit does repair work before the diagnosis is done or the part has come."""
    if not len(rows):
        return np.zeros(0, bool)
    rules = rules_of(schedule).iloc[rows[0]]
    start, end, hours = (schedule.visits[name][rows] for name in ("drop_off", "pick_up", "hours"))
    ordered_by = start[:, None] - round(DAY * rules["lead_days"])
    parts = (raised <= ordered_by).sum(axis=1)
    if diagnosis := rules["diagnosis_hours"]:
        by_then = hours_done + (end <= ordered_by) @ hours
        parts = np.minimum(len(raised) if hours_done else parts, (by_then + 1e-3) // diagnosis)
    allowed = diagnosis * (raised <= start[:, None]).sum(axis=1) + rules["hours"] * parts
    return hours_done + (start <= start[:, None]) @ hours > allowed + len(raised) * SLACK_HOURS
