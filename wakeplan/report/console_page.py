"""A report's answer and its first table, in the terminal."""

from wakeplan.report.console import say, show_table
from wakeplan.report.results import Result


def show_answer(result: Result) -> None:
    layout = result._layout()
    say(result.run["study"]["name"], "bold")
    for sentence in layout.answer(result):
        say(sentence)
    grid = next(layout.sections(result)).grid
    columns = zip(grid.columns.values(), zip(*grid.rows, strict=True), strict=True)
    show_table({header: [text for _, text, _ in cells] for (header, _), cells in columns})
