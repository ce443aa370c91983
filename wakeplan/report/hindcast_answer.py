"""The sentences that open a hindcast's report and terminal output: the answer, and its terms."""

from wakeplan.access.vessel import Term
from wakeplan.campaign.rules.table import is_benchmark
from wakeplan.ledger.summary import LOSS, TOTAL_BY_TERM
from wakeplan.notes import counted
from wakeplan.report.strategy_words import (
    PAID,
    in_quotes,
    saving_in_words,
    strategy_in_words,
    terms_in_words,
    terms_of_vessels,
    vessels_in_words,
)
from wakeplan.results.schedule import Hindcast
from wakeplan.simulation.hindcast.headline import USUALLY
from wakeplan.strategies.strategy import Strategy
from wakeplan.study.model import Study, strategy_called

#: The keys in which a strategy and its twin on forecasts may differ.
FORECAST_KEYS = {"name", "forecast_error", "forecast_archive"}


def opening(result: Hindcast) -> list[str]:
    """Paragraphs on the best strategy: its saving, vessels, terms of hire, weather and dates."""
    study, facts = result.study, result.headline
    best, baseline = (strategy_called(study, name) for name in (facts.best, facts.baseline))
    compared = [best] if best is baseline else [best, baseline]
    return [
        _verdict(result, best, baseline),
        *_meaning_of_best(result, baseline),
        *(f"{in_quotes(each.name)} {strategy_in_words(each, study)}" for each in compared),
        vessels_in_words(best, study),
        f"The costs assume that {terms_in_words(study, *compared)}."
        + _saving_in_standing_cost(result, best, baseline)
        + _comparison_when_held(result, best, baseline)
        + _break_even(result, best, baseline),
        _weather_known(compared) + _saving_on_wrong_forecasts(result, best, baseline),
        _dates(result, best, baseline),
    ]


def _verdict(result: Hindcast, best: Strategy, baseline: Strategy) -> str:
    facts, study = result.headline, result.study
    if best is baseline:
        row = result.summary.set_index("strategy").loc[best.name]
        which = "only strategy is" if len(study.strategies) == 1 else "best strategy is the first,"
        return (
            f"The {which} {in_quotes(best.name)}. Maintenance under it loses {row[LOSS]:,.0f} MWh "
            f"a year, and costs {row.total_cost:,.0f} {study.currency} with that lost energy."
        )
    saving = saving_in_words(facts.saving_mwh.mean, facts.saving_money.mean, study.currency)
    return (
        f"The best strategy is {in_quotes(best.name)}. Against {in_quotes(baseline.name)} it "
        f"{saving}."
    )


def _meaning_of_best(result: Hindcast, baseline: Strategy) -> list[str]:
    """A paragraph on what the best strategy is best in, and among which; none if it is alone."""
    study = result.study
    measure = "total cost" if study.objective == "cost" else "lost energy"
    text = f"Best means the least {measure}, among the strategies that a planner can follow"
    if result.summary.set_index("strategy")["p_finish"][result.headline.best] >= USUALLY:
        text += " and that usually finish their work."
    else:
        text += ". None of those usually finishes its work within the season."
    if any(each.crew != baseline.crew for each in study.strategies):
        text += f" Only those with the first one's assumption on crew risk ({baseline.crew}) count."
    return [text] * (len(study.strategies) > 1)


def _terms_of(study: Study, *strategies: Strategy) -> set[Term]:
    """The terms of hire of the strategies' vessels and of the technicians."""
    return {study.hire.crew, *terms_of_vessels(study, *strategies).values()}


def _saving_in_standing_cost(result: Hindcast, best: Strategy, baseline: Strategy) -> str:
    """How much less or more the best strategy pays for waiting; empty if that is the same."""
    standing = result.summary.set_index("strategy")["standing_cost"]
    if not (saved := round(standing[baseline.name] - standing[best.name])):
        return ""
    return (
        f" {in_quotes(best.name)} pays {abs(saved):,} {result.study.currency} a year "
        f"{'less' if saved > 0 else 'more'} than {in_quotes(baseline.name)} for days in port, "
        "and that counts in the saving."
    )


def _comparison_when_held(result: Hindcast, best: Strategy, baseline: Strategy) -> str:
    """What the best strategy would save if nothing were hired by the day; empty if nothing is.

    The saving is against the baseline or, if that is the best, against its cheapest rival.
    """
    study, hire = result.study, result.hire.set_index("strategy")
    rivals = [name for name in result.headline.candidates if name != best.name]
    if not rivals or "day" not in _terms_of(study, best, baseline):
        return ""
    # A campaign is the time that routine work takes. Faults come all year.
    work_of: dict[Term, str] = {"campaign": "shifts_required", "year": "faults"}
    terms = [term for term, work in work_of.items() if result.summary[work].any()]
    text = ""
    for term in terms:
        costs = hire[TOTAL_BY_TERM[term]]
        rival = costs[rivals].idxmin() if best is baseline else baseline.name
        saved = costs[rival] - costs[best.name]
        less_or_more = "less" if saved > 0 else "more"
        difference = f"{abs(saved):,.0f} {study.currency} a year {less_or_more} than"
        text += (
            f" If vessels and technicians were held, and paid {PAID[term]}, the same trips of "
            f"{in_quotes(best.name)} would cost {difference if round(saved) else 'the same as'} "
            f"those of {in_quotes(rival)}."
        )
    objective = " and objective: cost" * (study.objective != "cost")
    return f"{text} To have the days chosen for such terms, set the study's key hire{objective}."


def _break_even(result: Hindcast, best: Strategy, baseline: Strategy) -> str:
    """The cost of a waiting day at which the saving is gone.

    One such cost makes sense only if waiting is free in the study, and would cost both strategies
    the same. With faults, a vessel does not wait for routine work alone.
    """
    facts, currency = result.headline, result.study.currency
    summary = result.summary.set_index("strategy")
    is_waiting_free = _terms_of(result.study, best, baseline) == {"day"}
    are_alike = is_waiting_free and facts.day_in_port == facts.baseline_day_in_port
    if best is baseline or not are_alike or summary["faults"].any():
        return ""
    more = summary["waiting_days"][best.name] - summary["waiting_days"][baseline.name]
    ours, theirs = in_quotes(best.name), in_quotes(baseline.name)
    if more <= 0:
        return f" {ours} has no more waiting days than {theirs}."
    waits = f" {ours} waits in port for {more:,.0f} more days a year"
    if not facts.break_even_per_day:
        return f"{waits}, and would save no money even if those days were free."
    return (
        f"{waits}, so its saving is gone if a waiting day costs {facts.break_even_per_day:,.0f} "
        f"{currency}. At the study's rates, its vessels and technicians cost "
        f"{facts.day_in_port:,.0f} {currency} a day."
    )


def _has_wrong_forecasts(strategy: Strategy) -> bool:
    return bool(
        strategy.forecast_archive or (strategy.has_forecast and not strategy.errors.is_exact)
    )


def _weather_known(compared: list[Strategy]) -> str:
    """What each of the compared strategies knew of the weather when it decided."""

    def knew(strategy: Strategy) -> str:
        if is_benchmark(strategy):
            return "knew the whole season's weather beforehand"
        if _has_wrong_forecasts(strategy):
            return "decided on forecasts that could be wrong"
        if strategy.has_forecast:
            return "decided on forecasts with no error in wind speed or waves"
        return "knew each day's weather exactly on that morning"

    if len(compared) == 2 and knew(compared[0]) == knew(compared[1]):
        return f"Both strategies {knew(compared[0])}."
    return ", and ".join(f"{in_quotes(each.name)} {knew(each)}" for each in compared) + "."


def _saving_on_wrong_forecasts(result: Hindcast, best: Strategy, baseline: Strategy) -> str:
    """The saving of the best strategy's twin on wrong forecasts, or how to find it out."""
    if _has_wrong_forecasts(best) or is_benchmark(best):
        return ""
    if not (twin := _twin_on_wrong_forecasts(result, best)):
        return " To see what wrong forecasts change, add copies with forecast_error: measured."
    against = best if best is baseline else _twin_on_wrong_forecasts(result, baseline) or baseline
    summary, subject = result.summary.set_index("strategy"), f"as {in_quotes(twin.name)}"
    if summary["does_less_work"][[twin.name, against.name]].any():
        return f" On wrong forecasts, {subject}, too much work is left undone to give a saving."
    mwh, money = (
        summary[key][against.name] - summary[key][twin.name] for key in (LOSS, "total_cost")
    )
    knew = "" if _has_wrong_forecasts(against) else ", which had no such errors"
    return (
        f" On wrong forecasts, {subject}, the same rule "
        f"{saving_in_words(mwh, money, result.study.currency)}, against {in_quotes(against.name)}"
        f"{knew}."
    )


def _twin_on_wrong_forecasts(result: Hindcast, strategy: Strategy) -> Strategy | None:
    """The study's first strategy that differs from this one only in deciding on wrong forecasts."""
    keys = strategy.model_dump(exclude=FORECAST_KEYS)
    twins = (
        each
        for each in result.study.strategies
        if _has_wrong_forecasts(each) and each.model_dump(exclude=FORECAST_KEYS) == keys
    )
    return next(twins, None)


def _dates(result: Hindcast, best: Strategy, baseline: Strategy) -> str:
    """When the best strategy starts and finishes its work; or with faults alone, how soon."""
    facts, summary = result.headline, result.summary.set_index("strategy")
    under = f"Under {in_quotes(best.name)},"
    if summary["faults"].any() and not summary["shifts_required"].any():
        hours = summary["time_to_repair_h"][best.name]
        return f"{under} a turbine restarts {hours:,.0f} hours after its fault, on average."
    work = "routine work" if summary["faults"].any() else "work"
    held = [name for name, term in terms_of_vessels(result.study, best).items() if term != "day"]
    notice = max((result.study.vessels[name].mobilisation_days for name in held), default=0)
    text = f"{under} start the {work} on {_day(result, facts.start)}"
    text += f", and order the vessels {notice:g} days before." if notice else "."
    if facts.earliest_start != facts.latest_start:
        first, last = _day(result, facts.earliest_start), _day(result, facts.latest_start)
        text += f" That is the middle one of the years' starts, which run from {first} to {last}."
    if facts.usual_finish is not None:
        text += f" The work is done by {_day(result, facts.usual_finish)} in half the years"
        late = facts.late_finish
        text += "." if late is None else f", and by {_day(result, late)} in nine out of ten."
    unfinished, years = summary["years_incomplete"], counted(len(result.run["years"]), "year")
    text += f" The season ends with work left in {unfinished[best.name]} of {years}"
    if best is baseline:
        return f"{text}."
    return f"{text}, against {unfinished[baseline.name]} under {in_quotes(baseline.name)}."


def _day(result: Hindcast, day_of_season: int) -> str:
    date = result.dates[min(day_of_season, len(result.dates) - 1)].item()
    return f"{date.day} {date:%B}"
