"""`wakeplan.hindcast`: compare strategies on past weather."""

from dataclasses import asdict
from typing import Any

import pandas as pd

from wakeplan.access.monthly import workable_by_month
from wakeplan.access.risk import crew_chances
from wakeplan.api.inputs import Folder, Inputs
from wakeplan.api.results import HindcastResult
from wakeplan.campaign.history import fleet_of
from wakeplan.campaign.rules.table import is_benchmark
from wakeplan.model.campaign import PLAIN_YEAR
from wakeplan.notes import assume, taking_notes
from wakeplan.parallel import using_cluster
from wakeplan.report.strategy_words import terms_in_words
from wakeplan.results.site import SiteWeather
from wakeplan.simulation.hindcast.calendar import calendar_of
from wakeplan.simulation.hindcast.headline import headline_of
from wakeplan.simulation.hindcast.run import run_hindcast
from wakeplan.site.calendar import clock_of
from wakeplan.site.weather.quality import describe
from wakeplan.site.weather.rose import wind_rose
from wakeplan.study.load import StudySource, load_study
from wakeplan.study.own_rules import Rules, note_rules


def hindcast(
    study: StudySource = None,
    *,
    weather: Any = None,
    cache: Folder | None = None,
    jobs: int | None = None,
    cluster: str | None = None,
    rules: Rules | None = None,
) -> HindcastResult:
    """Simulate what each of the study's strategies would have cost in every year of its weather.

    - `study`: a YAML file, a dict of its keys, or a `Study`. The default is a built-in example.
    - `weather`: a DataFrame or an xarray Dataset to use instead of the study's weather files.
    - `cache`: the folder that keeps rankings between runs.
    - `jobs`: the number of processor cores to use. The default is all of them.
    - `cluster`: the address of a Dask scheduler to run on.
    - `rules`: your own sailing rules, as a dict of functions by name. Each function takes a `Day`
      and returns whether to sail. A strategy uses one by giving its name as `go`.

    Returns a `HindcastResult`.
    """
    with taking_notes() as notes, using_cluster(cluster):
        inputs = Inputs(load_study(study, rules=rules), weather, cache, jobs)
        note_rules([inputs.study])
        tables = hindcast_tables(inputs)
        study, scenario = inputs.study, inputs.hindcast_scenario
        headline = headline_of(scenario, study.strategies, tables)
        fleets = {each.name: fleet_of(scenario, each) for each in study.strategies}
        best = fleets[headline.best]
        sailed = {name: scenario.trips[name] for each in study.strategies for name in each.vessel}
        vessel, set_size = best.trips[0].vessel, min(best.strategy.set_size, best.turbines)
        return HindcastResult(
            **tables,
            study=study,
            headline=headline,
            calendars={each.name: calendar_of(scenario, each, tables) for each in study.strategies},
            dates=study.campaign.season_days(PLAIN_YEAR),
            site=SiteWeather(
                workable_by_month(inputs.weather, study.campaign, sailed), wind_rose(inputs.weather)
            ),
            extremes=inputs.extreme_sets(inputs.ranked_sizes()),
            crew=crew_chances(vessel.seasickness, vessel.seats, best.team, set_size),
            run=inputs.record(
                "hindcast",
                notes,
                engine=inputs.engine.name,
                scheduling_engine=inputs.scheduling_engines,
                years=scenario.years_judged,
                headline=asdict(headline),
                files=[source.facts for source in inputs.sources],
                weather=describe(inputs.weather),
            ),
        )


def hindcast_tables(inputs: Inputs) -> dict[str, pd.DataFrame]:
    """Check and simulate the study's strategies, and return the hindcast's tables by name."""
    strategies, crew = inputs.study.strategies, inputs.study.crew
    inputs.check_strategies(strategies)
    sizes = inputs.ranked_sizes()
    scenario = inputs.hindcast_scenario  # a fault in the weather shows before any ranking
    for size in sizes:
        inputs.rankings.ranking(size)
    note_strategy_conventions(inputs)
    tables = run_hindcast(scenario, strategies, inputs.study.sizing.availability)
    methods = {
        each.name: inputs.rankings.method(min(each.capacity(crew), len(inputs.farm)))
        if inputs.sizes_ranked_by(each)
        else ""
        for each in strategies
    }
    for name in (name for name, method in methods.items() if method == "searched"):
        assume(
            f"Strategy {name} has too many sets of turbines to rank them all, so its ranking is "
            "searched for the best and worst sets."
        )
    return tables | {"summary": tables["summary"].assign(ranking=list(methods.values()))}


def note_strategy_conventions(inputs: Inputs) -> None:
    """Note the assumptions behind the simulation of the study's strategies."""
    study, campaign = inputs.study, inputs.workload.campaign
    days = {each.day for each in study.strategies}
    if "fixed" in days:
        assume(
            f"A {'fixed ' * (len(days) > 1)}day is workable if every hour from "
            f"{campaign.window[0]} to {campaign.window[1]}, and of any transit outside those "
            "hours, is inside the vessel's limits; turbines stand still from "
            f"{clock_of(campaign.shift_start_h)} to {clock_of(campaign.shift_end_h)}."
        )
    if "routed" in days:
        vessels = [study.vessels[name] for each in study.strategies for name in each.vessel]
        has_more_trips = any(each.trips_per_shift > 1 or each.stays_offshore for each in vessels)
        trips = "its trips" if has_more_trips else "one trip"
        when = f"between {campaign.window[0]} and {campaign.window[1]}"
        if study.site.shifts:
            when = (
                f"in each shift that it works, of {', '.join(s.in_words for s in campaign.shifts)}"
            )
        has_one_team = study.farm.teams_per_turbine == 1 and all(
            k.max_teams == 1 for k in study.work
        )
        assume(
            f"On a routed day a vessel makes {trips} {when}, in straight lines, and the weather "
            "in every hour of a trip is inside the vessel's limits."
            + " A turbine gets one team at a time."
            * has_one_team
        )
        if inputs.weather.visibility_m is None and any(each.min_visibility_m for each in vessels):
            assume("The weather has no visibility, so fog keeps no vessel in port.")
        if any(each.stays_offshore for each in vessels):
            assume(
                "A vessel that stays offshore rides out any weather at the farm, and has its "
                "people at hand there: their transfers from shore are not planned."
            )
    if inputs.workload.has_faults:
        known = f"Each fault is known from the next {'shift' if study.site.shifts else 'morning'}"
        known += ", or at once under replan: live" * any(
            s.replan == "live" for s in study.strategies
        )
        has_lead = any(each.lead_days for each in study.work)
        assume(
            "Faults come at random, alike for every strategy and whether or not the turbine runs. "
            f"{known}, and its spares {'come after its lead_days' if has_lead else 'are at hand'}."
        )
    if any(
        each.sets in ("optimized", "worst") and not inputs.is_campaign(each)
        for each in study.strategies
    ):
        assume(
            "With routes or several kinds of work, the sets of turbines to stop are chosen by "
            "single-turbine losses."
        )
    for terms in dict.fromkeys(terms_in_words(study, each) for each in study.strategies):
        assume(f"In the costs, {terms} (hire).")
    if any(inputs.sizes_ranked_by(strategy) for strategy in study.strategies):
        assume(
            f"Sets of turbines are ranked at {inputs.rankings.speed:g} m/s at the hub; losses use "
            "each hour's own wind."
        )
    has_faults = inputs.workload.has_faults and study.replications > 1
    if has_faults or any(strategy.has_crew_risk for strategy in study.strategies):
        assume(
            f"With {'faults' if has_faults else 'crew risk'}, figures are means of "
            f"{study.replications} replications; the schedule and the trips are those of the "
            "first replication."
        )
    if any(not (is_benchmark(each) or each.has_forecast) for each in study.strategies):
        assume(
            "A strategy with no forecast_error knows each day's weather exactly on that morning."
        )
