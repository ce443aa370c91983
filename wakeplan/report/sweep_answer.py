"""The sentences that open a sweep's report: its best case, and the terms that this rests on."""

import pandas as pd

from wakeplan.report.strategy_words import in_quotes, saving_in_words, terms_in_words
from wakeplan.results.schedule import Sweep, case_in_words
from wakeplan.study.model import strategy_called

#: With more values of the later keys than this, the best case of each is left to the table.
MOST_CURVES_TOLD = 6


def sweep_in_words(result: Sweep) -> list[str]:
    """Sentences that give a sweep's best case, and the terms of hire that its cost assumes.

    If several keys were varied, more sentences give the first key's best value for each
    combination of the others.
    """
    table, (first, *others) = result.sweep, result.keys
    sentences = []
    for column in dict.fromkeys([result.measure, "total_cost"]):
        best = table.loc[row := result.best_row(column)]
        gain = saving_in_words(best.gain_mwh, best.gain_money, result.studies[0].currency)
        case = case_in_words(best[result.keys].to_dict())
        sentences += [
            f"With {case}, {in_quotes(best.strategy)} has {_least(result, row, column)}.",
            f"Against the first values tried, that case {gain}. "
            * bool(best.gain_mwh or best.gain_money)
            + f"It leaves work unfinished in {best.years_incomplete} of {best.years} years.",
        ]
    study = result.studies[row]
    strategy = strategy_called(study, best.strategy)
    sentences[-1] += f" The cost assumes that {terms_in_words(study, strategy)}."
    if not table["standing_cost"].any():
        sentences[-1] += " A vessel that waits is then free; vary hire to see other terms."
    curves = pd.Series(
        [case_in_words(each) for each in table[others].to_dict("records")], dtype=str
    )
    for curve in curves.unique() if 1 < curves.nunique() <= MOST_CURVES_TOLD else []:
        best = table.loc[row := result.best_row(result.measure_shown, among=curves == curve)]
        sentences.append(
            f"With {curve}, {in_quotes(best.strategy)} with {case_in_words({first: best[first]})} "
            f"has {_least(result, row, result.measure_shown)}."
        )
    return sentences


def _least(result: Sweep, row: int, column: str) -> str:
    is_cost = column == "total_cost"
    what, unit = ("total cost", result.studies[0].currency) if is_cost else ("lost energy", "MWh")
    return f"the least {what}, {result.sweep[column][row]:,.0f} {unit} a year"
