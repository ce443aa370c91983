"""The advice of a hindcast or a sweep, in a planner's words."""

from collections import Counter
from typing import Any

import pandas as pd

from wakeplan.access.vessel import Term
from wakeplan.campaign.rules.table import SET_RULES, go_rule
from wakeplan.notes import counted
from wakeplan.results.schedule import Hindcast, Sweep, case_in_words
from wakeplan.strategies.strategy import Strategy
from wakeplan.study.model import Study

PAID: dict[Term, str] = {
    "day": "only on the days that they sail",
    "campaign": "every day from the start until the work is done",
    "season": "every day of the season",
    "year": "all year",
}
ENGINE_DOES = {
    "campaign": "works fixed days, with one plain job on each turbine",
    "site": "plans job by job, with faults, orders and routes",
}
MOST_CURVES_TOLD = 6
NUMBERS = ("no", "one", "two", "three", "four", "five", "six")


def engines_in_words(run: dict[str, Any]) -> list[str]:
    """A sentence on each scheduling engine that ran. With both, each names its strategies."""
    ran, sentences = run.get("scheduling_engine", {}), []
    for engine in dict.fromkeys(ran.values()):
        own = [name for name in ran if ran[name] == engine]
        subject = f" for {', '.join(own)}" * (len(own) < len(ran))
        sentences.append(f"The {engine} engine ran{subject}. It {ENGINE_DOES[engine]}.")
    return sentences


def fleet_in_words(strategy: Strategy) -> str:
    return " and ".join(
        f"{NUMBERS[count] if count < len(NUMBERS) else count} {name} vessel{'s' * (count > 1)}"
        for name, count in Counter(strategy.vessel).items()
    )


def days_in_words(strategy: Strategy, study: Study) -> str:
    days = go_rule(strategy).description or f"by the rule {strategy.go}"
    is_routed = strategy.day == "routed"
    if study.work and all(each.is_fault for each in study.work):
        return f"on {strategy.day} days, to faults"
    if any(each.is_fault for each in study.work):
        return f"on {strategy.day} days, to faults at once and to routine work {days}"
    return f"with routes, {days}" if is_routed else days


def strategy_in_words(strategy: Strategy, study: Study) -> str:
    sets = SET_RULES[strategy.sets].description or f"by the rule {strategy.sets}"
    parts = [
        f"{fleet_in_words(strategy)} {days_in_words(strategy, study)}",
        f"up to {counted(strategy.capacity(study.crew), 'turbine')} a day"
        + ("" if go_rule(strategy).chooses_sets else f", {sets}"),
    ]
    if strategy.day == "routed" or study.work:
        parts[1] = f"up to {counted(strategy.set_size, 'team')} out from each at once"
    parts += [f"{counted(teams, 'team')} from {name}" for name, teams in strategy.teams.items()]
    parts += ["on a forecast with errors"] * strategy.has_forecast
    parts += [f"{strategy.crew} crews"] * strategy.has_crew_risk
    return "; ".join(parts)


def terms_in_words(study: Study, *strategies: Strategy) -> str:
    terms = {
        name: study.hire.term_of(study.vessels[name]) for each in strategies for name in each.vessel
    }
    if {*terms.values()} == {study.hire.crew}:
        return f"vessels and technicians are paid {PAID[study.hire.crew]}"
    groups = {term: [name for name in terms if terms[name] == term] for term in terms.values()}
    vessels = ", ".join(
        f"{' and '.join(names) + ' ' if len(groups) > 1 else ''}vessels are paid {PAID[term]}"
        for term, names in groups.items()
    )
    return f"{vessels}, and technicians {PAID[study.hire.crew]}"


def saving_in_words(mwh: float, money: float, currency: str) -> str:
    energy, cost = f"{abs(mwh):,.0f} MWh", f"{abs(money):,.0f} {currency}"
    if mwh >= 0:
        return (
            f"saves {energy} and {cost} a year"
            if money >= 0
            else f"saves {energy} a year, but costs {cost} more"
        )
    return (
        f"saves {cost} a year, but loses {energy} more"
        if money >= 0
        else f"loses {energy} and {cost} more a year"
    )


def opening(result: Hindcast) -> list[str]:
    """What to do and what it saves; the terms that this rests on; and when."""
    facts, study = result.headline, result.study
    best, baseline = (_strategy(study, name) for name in (facts.best, facts.baseline))
    send = f"Send {fleet_in_words(best)} {days_in_words(best, study)} (\u201c{best.name}\u201d)."
    if best is baseline:
        row = result.summary.set_index("strategy").loc[best.name]
        return [
            f"{send} No other strategy that can be followed beats it{_among_rivals(study)}. "
            f"It loses {row.lost_with_backlog_mwh:,.0f} MWh a year, and costs "
            f"{row.total_cost:,.0f} {study.currency} in all.",
            f"That holds if {terms_in_words(study, best)}.",
            _timing(result),
        ]
    saving = saving_in_words(facts.saving_mwh.mean, facts.saving_money.mean, study.currency)
    return [
        f"{send} That {saving}, against {fleet_in_words(baseline)} "
        f"{days_in_words(baseline, study)} "
        f"(\u201c{baseline.name}\u201d).",
        f"That holds if {terms_in_words(study, best, baseline)}. {_break_even(result)}".strip(),
        _timing(result),
    ]


def _among_rivals(study: Study) -> str:
    """Words for which strategies the best was chosen from, if some have another crew rule."""
    crew = study.strategies[0].crew
    has_others = any(each.crew != crew for each in study.strategies)
    return f" among those with crew: {crew}" if has_others else ""


def in_a_line(result: Hindcast) -> str:
    facts, study = result.headline, result.study
    best, baseline = (_strategy(study, name) for name in (facts.best, facts.baseline))
    saving = saving_in_words(facts.saving_mwh.mean, facts.saving_money.mean, study.currency)
    verdict = f"{saving} against {baseline.name}"
    if best is baseline:
        verdict = f"is best{_among_rivals(study)}"
    done = (
        f"done by {_day(result, facts.usual_finish)}"
        if facts.usual_finish is not None
        else "unfinished"
    )
    gone = (
        "; the saving is gone if a waiting day costs "
        f"{facts.break_even_per_day:,.0f} {study.currency}"
        if facts.break_even_per_day
        else ""
    )
    return (
        f"{best.name} {verdict} if {terms_in_words(study, best, baseline)}; start on "
        f"{_day(result, facts.start)}, usually {done}{gone}."
    )


def sweep_in_words(result: Sweep) -> list[str]:
    """The best case and its terms; then the best of the first key, for each value of the others."""
    table, (first, *others) = result.sweep, result.keys
    sentences = []
    for column in dict.fromkeys([result.measure, "total_cost"]):
        best = table.loc[row := result.best_row(column)]
        gain = saving_in_words(best.gain_mwh, best.gain_money, result.studies[0].currency)
        sentences += [
            f"The least {_least(result, row, column)}, is that of \u201c{best.strategy}\u201d with "
            f"{case_in_words(best[result.keys].to_dict())}.",
            f"Against the first values tried, that {gain}. "
            * bool(best.gain_mwh or best.gain_money)
            + f"It leaves {best.years_incomplete} of {best.years} years unfinished.",
        ]
    study = result.studies[row]
    sentences[-1] += f" The cost holds if {terms_in_words(study, _strategy(study, best.strategy))}."
    if not table["standing_cost"].any():
        sentences[-1] += " A vessel that waits is then free; vary hire to see other terms."
    curves = pd.Series(
        [case_in_words(each) for each in table[others].to_dict("records")], dtype=str
    )
    for curve in curves.unique() if 1 < curves.nunique() <= MOST_CURVES_TOLD else []:
        best = table.loc[row := result.best_row(result.measure_shown, among=curves == curve)]
        sentences.append(
            f"With {curve}, the least {_least(result, row, result.measure_shown)}, is that of "
            f"\u201c{best.strategy}\u201d with {case_in_words({first: best[first]})}."
        )
    return sentences


def _least(result: Sweep, row: int, column: str) -> str:
    what, unit = ("cost", result.studies[0].currency) if column == "total_cost" else ("loss", "MWh")
    return f"{what}, {result.sweep[column][row]:,.0f} {unit} a year"


def _break_even(result: Hindcast) -> str:
    facts, currency = result.headline, result.study.currency
    summary, prices = result.summary.set_index("strategy"), result.hire.set_index("strategy")
    if summary["faults"].any():  # they keep the vessels at work, whenever the campaign ends
        return ""
    more = summary["waiting_days"][facts.best] - summary["waiting_days"][facts.baseline]
    if more <= 0:
        return (
            "It waits in port no longer than that does, so dearer waiting days would not undo it."
        )
    waits = f"It waits {more:,.0f} more days in port"
    if not facts.break_even_per_day:
        return f"{waits}, and would save no money even if they were free."
    text = (
        f"{waits}, so the saving is gone if a waiting day costs {facts.break_even_per_day:,.0f} "
        f"{currency}. At the study's rates its vessels and technicians cost "
        f"{facts.day_in_port:,.0f} {currency} a day."
    )
    extra = (
        prices["total_cost_campaign"][facts.best] - prices["total_cost_campaign"][facts.baseline]
    )
    if extra > 0 and facts.saving_money.mean > 0:
        text += (
            f" Hired for the campaign, the same trips would be {extra:,.0f} {currency} a year "
            f"dearer than those of {facts.baseline}: if that is how you pay, set hire, and "
            "objective: cost."
        )
    return text


def _timing(result: Hindcast) -> str:
    facts = result.headline
    summary = result.summary.set_index("strategy")
    best = _strategy(result.study, facts.best)
    if summary["faults"].any() and not summary["shifts_required"].any():
        return f"A repair takes {summary['time_to_repair_h'][best.name]:,.0f} hours from its fault."
    work = "routine work" if summary["faults"].any() else "work"
    vessels = [result.study.vessels[name] for name in best.vessel]
    notice = max(
        (each.mobilisation_days for each in vessels if result.study.hire.term_of(each) != "day"),
        default=0,
    )
    text = f"Start on {_day(result, facts.start)}"
    text += f", and order the vessels {notice:g} days before." if notice else "."
    if facts.usual_finish is not None:
        text += f" The {work} is done by {_day(result, facts.usual_finish)} in half the years"
        late = facts.late_finish
        text += "." if late is None else f", and by {_day(result, late)} in nine out of ten."
    unfinished = summary["years_incomplete"]
    years = counted(len(result.run["years"]), "year")
    text += f" It is left unfinished in {unfinished[best.name]} of {years}"
    return text + (
        "."
        if best.name == facts.baseline
        else f" ({facts.baseline}: {unfinished[facts.baseline]})."
    )


def _strategy(study: Study, name: str) -> Strategy:
    return next(each for each in study.strategies if each.name == name)


def _day(result: Hindcast, day_of_season: int) -> str:
    date = result.dates[min(day_of_season, len(result.dates) - 1)].item()
    return f"{date.day} {date:%B}"
