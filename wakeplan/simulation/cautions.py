"""Warnings about a study's work and strategies, given before anything is simulated."""

from collections.abc import Callable, Iterable, Iterator, Sequence

import numpy as np

from wakeplan.access.trip import Trip
from wakeplan.access.vessel import Crew
from wakeplan.arrays import Bools, Dates
from wakeplan.ledger.hire import HireSettings
from wakeplan.model.campaign import PLAIN_YEAR, Campaign, shifts_for
from wakeplan.model.job import Job
from wakeplan.model.minutes import DAY, LONG_AGO, day_number, whole_minutes
from wakeplan.model.open_jobs import OpenJob
from wakeplan.model.state import SiteState
from wakeplan.notes import counted, some_of, warn
from wakeplan.planner.history import SiteHistory
from wakeplan.planner.logistics import Logistics
from wakeplan.planner.reasons import access_in
from wakeplan.planner.shift_forecast import ShiftForecast
from wakeplan.site.calendar import clock_of, is_in_span
from wakeplan.site.weather.coverage import END_SLACK_HOURS, hours_with_data
from wakeplan.site.weather.record import at_hours
from wakeplan.strategies.strategy import BEST, Objective, Strategy
from wakeplan.work.kinds import Workload


def warn_of_backward_blackouts(campaign: Campaign) -> None:
    """Warn of a blackout that crosses the new year and closes most of the season.

    Its two dates were probably written in the wrong order.
    """
    season = campaign.season_days(PLAIN_YEAR)
    for first, last in campaign.blackout:
        closed = int(is_in_span(season, (first, last)).sum())
        if last < first and closed > len(season) / 2:
            warn(
                f'campaign.blackout: "{first} to {last}" runs across the new year, and closes '
                f"{closed} of the season's {len(season)} days. For the days between the two, write "
                f'"{last} to {first}"'
            )


def warn_of_doubtful_campaigns(
    strategies: Iterable[Strategy], workload: Workload, trips: dict[str, Trip], crew: Crew
) -> None:
    """Warn of too few days, long transits and too few seats, on the campaign engine."""
    campaign = workload.campaign
    for strategy in strategies:

        def days_needed(jobs: list[Job], per_day: int = strategy.capacity(crew)) -> int:
            shifts = shifts_for(np.array([job.hours for job in jobs]), campaign.shift_hours)
            return int(max(shifts.max(), -(-shifts.sum() // per_day)))

        jobs = workload.routine(PLAIN_YEAR)
        _warn_of_too_few_days(strategy, workload, jobs, campaign.is_open, days_needed)
        for name in strategy.vessel:
            _warn_of_long_transit(name, trips[name], campaign)
            _warn_of_too_few_seats(strategy, name, trips[name], len(workload.farm))


def warn_of_site_work(history: SiteHistory) -> None:
    """Warn of unservable work, too few days and gaps in the weather, on the site engine."""
    scenario, logistics = history.scenario, history.logistics

    def days_needed(jobs: list[Job]) -> int:
        return logistics.good_days_for(map(OpenJob.of, jobs))

    jobs = _servable_routine_work(history)
    _warn_of_too_few_days(
        logistics.strategy, scenario.workload, jobs, logistics.fleet.is_open, days_needed
    )
    if scenario.workload.has_faults:
        weather = scenario.losses.weather
        days = np.concatenate(
            [scenario.workload.campaign.year_days(year) for year in scenario.years]
        )
        known = at_hours(hours_with_data(weather), weather.hour_indices(days, 0, 24)) == 1
        if (missing := int((~known).sum())) >= END_SLACK_HOURS:
            warn(
                f"The years simulated have no weather data for {counted(missing, 'hour')}. No "
                "fault is mended in those hours, and where the wind is unknown a stopped turbine "
                "loses no energy"
            )


def warn_of_unweighed_hire(
    strategies: Iterable[Strategy], trips: dict[str, Trip], hire: HireSettings, objective: Objective
) -> None:
    names = [
        each.name
        for each in strategies
        if (each.objective or objective) == "energy"
        and "campaign" in {hire.crew, *(hire.term_of(trips[name].vessel) for name in each.vessel)}
    ]
    if names:
        warn(
            f"Something is hired by the campaign, but the objective of {', '.join(names)} is "
            "energy, which ignores the cost of waiting. Set objective: cost"
        )


def _warn_of_too_few_days(
    strategy: Strategy,
    workload: Workload,
    jobs: list[Job],
    is_open: Callable[[Dates], Bools],
    days_needed: Callable[[list[Job]], int],
) -> None:
    """Warn of routine work that can't be done in time, even with perfect weather and no faults."""
    dates, is_dated = workload.campaign.season_days(PLAIN_YEAR), strategy.start not in (None, BEST)
    start = (workload.campaign.day_of(str(strategy.start)) or 0) if is_dated else 0
    season = f"from its start on {strategy.start} the season" if is_dated else "the season"
    open_so_far = (is_open(dates) & (dates >= dates[start])).cumsum()
    due_on = {job: dates[-1] if job.due is None else job.due for job in jobs}
    for last in sorted(set(due_on.values())):
        due = [job for job in jobs if due_on[job] <= last]
        if (needed := days_needed(due)) > (had := open_so_far[dates == last][0]):
            names = some_of(list(_work_and_turbines(due, workload.farm.places.names)))
            subject = f"The work due by {str(last)[5:]} ({names}) can't be done in time"
            whole = "The campaign can't fit in its season"
            warn(
                f"{subject if last < dates[-1] else whole}: {strategy.name} needs "
                f"{counted(needed, 'working day')}, and {season} has {had} until then. Add "
                "vessels, raise set_size or give later dates"
            )


def _work_and_turbines(jobs: list[Job], names: Sequence[str]) -> Iterator[str]:
    for work in dict.fromkeys(job.name for job in jobs):
        turbines = [names[job.turbine] for job in jobs if job.name == work]
        yield f"{work} on {some_of(turbines, between=' ')}"


def _warn_of_long_transit(name: str, trip: Trip, campaign: Campaign) -> None:
    leaves, returns = at_sea = campaign.hours_at_sea(trip.transit_hours)
    if at_sea != campaign.window_h:
        away = campaign.shift_hours + 2 * trip.transit_hours
        warn(
            f"With {trip.transit_hours:g} h of transit each way, the shift of {name} does not fit "
            f"the window from {campaign.window[0]} to {campaign.window[1]}, so the weather must be "
            f"within its limits from {clock_of(leaves)} to {clock_of(returns)}."
            + f" A trip takes {away:g} h, so it could not sail two days running." * (away > 24)
            + " Shorten campaign.shift_hours, widen campaign.window or check site.distance_km"
        )


def _warn_of_too_few_seats(strategy: Strategy, name: str, trip: Trip, turbines: int) -> None:
    aboard = (
        min(strategy.set_size, turbines, strategy.capacity(trip.crew))
        * trip.crew.technicians_per_turbine
    )
    if aboard > trip.vessel.seats:
        warn(
            f"{strategy.name} sends {aboard} technicians on {name}, which has {trip.vessel.seats} "
            f"seats. Lower its set_size, or raise vessels.{name}.seats"
        )


def _servable_routine_work(history: SiteHistory) -> list[Job]:
    """Warn of the work that the fleet can never serve, and return the other routine jobs."""
    scenario, logistics = history.scenario, history.logistics
    routine = scenario.workload.routine(PLAIN_YEAR)
    jobs = [*routine, *(job for job, _ in scenario.workload.fault_rates)]
    causes = {job: cause for job in jobs if (cause := logistics.missing_resource(job))}
    waiting = [job for job in jobs if job not in causes]
    for year in scenario.years:
        if waiting:
            waiting = _never_reached(history, year, waiting)
    causes |= {job: _why_never_reached(logistics, job) for job in waiting}
    turbines: dict[tuple[str, bool, str], list[int]] = {}
    for job, cause in causes.items():
        turbines.setdefault((job.name, job.is_fault, cause), []).append(job.turbine)
    for (name, is_fault, cause), own in turbines.items():
        where = f" on {some_of([scenario.farm.places.names[each] for each in own], between=' ')}"
        if len(own) == sum(job.name == name for job in jobs):
            where = ""
        outcome = (
            "Turbines with this fault are never mended" if is_fault else "The work is left undone"
        )
        warn(f'{logistics.strategy.name} can never serve "{name}"{where}: {cause}. {outcome}')
    return [job for job in routine if job not in causes]


def _never_reached(history: SiteHistory, year: int, jobs: list[Job]) -> list[Job]:
    """The jobs for which no day of `year` had a weather window."""
    campaign, workload = history.scenario.campaign, history.scenario.workload
    days = history.days(workload.campaign.year_days(year))
    first, last = map(day_number, campaign.season_days(year)[[0, -1]])
    opens = day_number(campaign.season_days(PLAIN_YEAR)[0])
    # Their dates are the plain year's, so each goes with its first day in this one.
    waiting = [
        (order._replace(opens=LONG_AGO), min(first + order.opens // DAY - opens, last))
        for order in map(OpenJob.of, jobs)
    ]
    for today in ShiftForecast.every(days):
        if waiting and any(today.windows.values()):
            access = access_in(history.logistics, SiteState(today.opens), today)
            waiting = [
                (order, start)
                for order, start in waiting
                if not (
                    (order.job.is_fault or start <= today.day <= last) and access.boats_for(order)
                )
            ]
    return [order.job for order, _ in waiting]


def _why_never_reached(logistics: Logistics, job: Job) -> str:
    if logistics.is_routed and all(
        min(closes - opens, logistics.most_on_duty)
        - 2 * logistics.approach[berth][job.turbine]
        - job.setup_minutes
        < min(logistics.least_stays[berth], whole_minutes(job.hours))
        for at in logistics.resources_for(job).vessel_shifts
        for berth, _, opens, closes in [logistics.vessel_shifts[at]]
    ):
        return (
            "the way out and back leaves no time for it. Widen campaign.window, or check the "
            "distance, speed_knots and min_window_hours"
        )
    limit = " and its max_hub_wind" * (job.max_hub_wind < np.inf)
    limit += " in daylight" * job.needs_daylight + " that is long enough" * (not job.may_split)
    return (
        f"no open day of the record has a window inside its vessels' limits{limit}. Check those "
        "limits, and the days that are off, blacked out or unavailable"
    )
