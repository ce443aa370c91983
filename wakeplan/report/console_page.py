"""A report's answer and its first table, in the terminal."""

from wakeplan.report.console import say, show_table
from wakeplan.report.pages.table import page_for
from wakeplan.report.strategy_words import engines_in_words
from wakeplan.results.base import Findings


def show_answer(result: Findings) -> None:
    layout = page_for(result)
    assert layout is not None
    say(result.run["study"]["name"], "bold")
    for sentence in layout.answer(result) + engines_in_words(result.run):
        say(sentence)
    grid = next(layout.sections(result)).grid
    assert grid is not None
    columns = zip(grid.columns.values(), zip(*grid.rows, strict=True), strict=True)
    show_table({header: [text for _, text, _ in cells] for (header, _), cells in columns})
