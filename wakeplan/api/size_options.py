"""`wakeplan.size` for a study with `sizing.options`."""

from wakeplan.access.vessel import Crew
from wakeplan.api.hindcast import note_strategy_conventions
from wakeplan.api.inputs import Inputs
from wakeplan.api.results import OptionsResult
from wakeplan.campaign.rules.table import is_benchmark
from wakeplan.errors import InputError
from wakeplan.model.campaign import PLAIN_YEAR
from wakeplan.notes import Notes, assume, warn
from wakeplan.planner.history import SiteHistory
from wakeplan.site.shifts import shifts_of
from wakeplan.site.weather.quality import describe
from wakeplan.sizing.search.options import Option, OptionSettings, OptionSpace
from wakeplan.sizing.search.search import OptionSearch
from wakeplan.sizing.search.simulator import OptionSimulator
from wakeplan.sizing.search.tables import OPTION_COLUMNS, search_tables, warn_of_skipped_options
from wakeplan.sizing.settings import SizingSettings
from wakeplan.study.load import load_study
from wakeplan.study.model import Study, origin_of
from wakeplan.study.record import recorded_keys


def search_options(given: Inputs, settings: OptionSettings, notes: Notes) -> OptionsResult:
    """Simulate the study's `sizing.options` of vessels, technicians and shifts, and choose one."""
    study = given.study
    crew = _counted_crew(given) if settings.technicians and given.roster else study.crew
    space = OptionSpace(
        settings, study.strategies[-1], study.vessels, crew, shifts_of(study.site.shifts)
    )
    count = len(space.options)  # too many are refused before any weather is read
    for name in set(space.vessel_counts) & set(OPTION_COLUMNS):
        raise InputError(f'vessels.{name}: options.csv has a column "{name}". Rename the vessel')
    inputs = given.with_keys(**_keys_with(study, space, space.largest))
    _warn_of_doubtful_search(study, space)
    scenario = given.with_keys(crew=crew, strategies=study.strategies[-1:]).hindcast_scenario
    search = OptionSearch(OptionSimulator(scenario, space), study.sizing.availability)
    inputs.check_strategies(inputs.study.strategies)
    warn_of_skipped_options(search.skipped)
    if cause := search.simulator.why_unable(space.today):
        warn(f"The option that the study holds today is not costed, since {cause}")

    chosen = search.run()
    with_chosen = given.with_keys(**_keys_with(study, space, chosen))
    note_strategy_conventions(with_chosen)
    search.simulated.pass_on_notes(chosen, search.rounds[-1].batches)
    return OptionsResult(
        **search_tables(search, chosen),
        study=load_study(recorded_keys(with_chosen.study), rules=origin_of(study).rules),
        run=given.record(
            "size",
            notes,
            strategy=space.study_strategy.name,
            scheduling_engine={space.study_strategy.name: "site"},
            years=scenario.years_judged,
            options=count,
            years_simulated=search.simulated.count(),
            weather=describe(given.weather),
        ),
    )


def _keys_with(study: Study, space: OptionSpace, option: Option) -> dict[str, object]:
    """The study's sections changed to hold `option`, with one strategy and no `sizing.options`."""
    strategy = space.strategy(option)
    vessels = {name: option.vessel(study.vessels[name]) for name in strategy.vessel}
    lives = tuple(name for name in study.lifetime.strategies if name == strategy.name)
    return {
        "strategies": (strategy,),
        "vessels": study.vessels | vessels,
        "crew": option.crew(space.crew),
        "lifetime": study.lifetime.model_copy(update={"strategies": lives}),
        "sizing": study.sizing.model_copy(update={"options": None}),
    }


def _counted_crew(inputs: Inputs) -> Crew:
    """The study's crew with a count of heads in place of its roster, so that it can be varied."""
    crew, strategy = inputs.study.crew, inputs.study.strategies[-1]
    logistics = SiteHistory(inputs.scenario, strategy).logistics
    on_rota = logistics.fleet.hire.on_payroll(inputs.workload.campaign.year_days(PLAIN_YEAR))
    in_each_shift = round(on_rota.mean() / len(logistics.by_shift))
    technicians = max(min(in_each_shift, crew.technicians or in_each_shift), 1)
    warn(
        "sizing.options.technicians counts heads, so crew.roster is not used. Today's crew is "
        f"taken as {technicians} in each shift, the mean on its rotas. To keep the roster, leave "
        "the technicians out of the options"
    )
    return crew.model_copy(update={"roster": None, "technicians": technicians})


def _warn_of_doubtful_search(study: Study, space: OptionSpace) -> None:
    settings, strategy = space.settings, space.study_strategy
    by_day = [name for name in settings.vessels if study.hire.term_of(study.vessels[name]) == "day"]
    if settings.technicians and study.hire.crew == "day":
        by_day.append("technicians")
    if by_day:
        warn(
            "These are hired by the day, so holding more of them costs nothing: "
            f"{', '.join(by_day)}. If they are paid while they wait, set hire: year"
        )
    if is_benchmark(strategy):
        warn(
            f"The search runs the study's last strategy, {strategy.name}, which knows the coming "
            "weather as no site can. List the strategy that the site will follow last"
        )
    if settings.vessels and (absent := sorted({*strategy.vessel} - {*settings.vessels})):
        warn(
            f"No option has {' or '.join(absent)}, which the study holds today. To keep or vary a "
            "vessel, list it in sizing.options.vessels"
        )
    usual = SizingSettings()
    keys = [key for key in SizingSettings.model_fields if key not in ("options", "availability")]
    if unused := [key for key in keys if getattr(study.sizing, key) != getattr(usual, key)]:
        warn(
            f"A search by simulation does the study's work, and does not use these keys of sizing: "
            f"{', '.join(unused)}. To size with them, remove sizing.options"
        )
    if study.lifetime.components:
        assume("The search does the study's work, and not the repairs of lifetime.components.")
