"""A strategy, its terms of hire and its saving, in the words that reports and the terminal use."""

from collections import Counter
from typing import Any

from wakeplan.access.vessel import Term
from wakeplan.campaign.rules.table import SET_RULES, go_rule
from wakeplan.notes import counted
from wakeplan.strategies.strategy import Strategy
from wakeplan.study.model import Study

PAID: dict[Term, str] = {
    "day": "only on the days that they sail",
    "campaign": "every day from the start until the work is done",
    "season": "every day of the season",
    "year": "all year",
}
ENGINE_DOES = {
    "campaign": "plans one job on each turbine, in shifts of fixed hours",
    "site": "plans job by job, with faults, orders and routes",
}


def in_quotes(name: str) -> str:
    """A user's name for a strategy or a vessel, set apart from the sentence around it."""
    return f"\u201c{name}\u201d"


def engines_in_words(run: dict[str, Any]) -> list[str]:
    """A sentence on each scheduling engine that ran. With both, each names its strategies."""
    ran, sentences = run.get("scheduling_engine", {}), []
    for engine in dict.fromkeys(ran.values()):
        own = [name for name in ran if ran[name] == engine]
        subject = f" for {', '.join(own)}" * (len(own) < len(ran))
        sentences.append(f"The {engine} engine ran{subject}. It {ENGINE_DOES[engine]}.")
    return sentences


def fleet_in_words(strategy: Strategy) -> str:
    """A strategy's vessels, counted and then named: 3 vessels (2 "regular" and 1 "novel")."""
    counts = Counter(strategy.vessel)
    needs_counts = 1 < len(counts) < len(strategy.vessel)
    names = (f"{count} " * needs_counts + in_quotes(name) for name, count in counts.items())
    return f"{counted(len(strategy.vessel), 'vessel')} ({' and '.join(names)})"


def vessels_in_words(strategy: Strategy, study: Study) -> str:
    """A sentence on each kind of vessel that a strategy sends: its limits, seats and day rate."""
    vessels = {name: study.vessels[name] for name in strategy.vessel}
    return " ".join(
        f"The vessel {in_quotes(name)} works in waves under {each.max_wave_height:g} m and wind "
        f"under {each.max_wind_speed:g} m/s, has {counted(each.seats, 'seat')}, and costs "
        f"{each.day_rate:,.0f} {study.currency} a day."
        for name, each in vessels.items()
    )


def strategy_in_words(strategy: Strategy, study: Study) -> str:
    """Sentences that begin with "sends": a strategy's vessels, their teams, and when they sail."""
    rule, is_routed = go_rule(strategy), strategy.is_routed
    text = f"sends {fleet_in_words(strategy)}"
    if is_routed or study.work:
        text += f", with up to {counted(strategy.set_size, 'team')} at work"
        text += " from each vessel" * (len(strategy.vessel) > 1)
        text += "".join(
            f" (only {count} from {in_quotes(name)})"
            for name, count in strategy.teams.items()
            if count < strategy.set_size
        )
        text += ", on routes that are timed to the minute." if is_routed else ", in fixed shifts."
    else:
        text += f" to stop up to {counted(strategy.capacity(study.crew), 'turbine')} a day"
        sets = SET_RULES[strategy.sets].description or f"chosen by the rule {strategy.sets}"
        text += "." if rule.chooses_sets else f", {sets}."
    text += " It decides again whenever a fault comes during a shift." * (strategy.replan == "live")
    days = rule.description or f"by the rule {strategy.go}"
    if study.work and all(each.is_fault for each in study.work):
        return f"{text} All of its work is to mend faults."
    if any(each.is_fault for each in study.work):
        return f"{text} It mends faults as they come, and does routine work {days}."
    return f"{text} It sails {days}."


def terms_of_vessels(study: Study, *strategies: Strategy) -> dict[str, Term]:
    """The term of hire of each vessel that the strategies send, by the vessel's name."""
    return {
        name: study.hire.term_of(study.vessels[name]) for each in strategies for name in each.vessel
    }


def terms_in_words(study: Study, *strategies: Strategy) -> str:
    """A clause on which days the strategies' vessels and technicians are paid for."""
    terms = terms_of_vessels(study, *strategies)
    if {*terms.values()} == {study.hire.crew}:
        return f"vessels and technicians are paid {PAID[study.hire.crew]}"
    groups = {term: [name for name in terms if terms[name] == term] for term in terms.values()}
    vessels = ", ".join(
        f"{' and '.join(names) + ' ' if len(groups) > 1 else ''}vessels are paid {PAID[term]}"
        for term, names in groups.items()
    )
    return f"{vessels}, and technicians {PAID[study.hire.crew]}"


def saving_in_words(mwh: float, money: float, currency: str) -> str:
    """A clause, beginning with its verb, on a yearly saving in lost energy and in total cost."""
    energy, cost = f"{abs(mwh):,.0f} MWh", f"{abs(money):,.0f} {currency}"
    if not (round(mwh) or round(money)):
        return "loses the same energy and costs the same"
    if mwh >= 0 and money >= 0:
        return f"saves {energy} of energy and {cost} a year"
    if mwh >= 0:
        return f"saves {energy} of energy a year, but costs {cost} more"
    if money >= 0:
        return f"saves {cost} a year, but loses {energy} more energy"
    return f"loses {energy} more energy and costs {cost} more a year"
