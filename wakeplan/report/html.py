"""A report as one self-contained page."""

from pathlib import Path

from wakeplan.report.layout import Page
from wakeplan.report.plan_parts import past_days_in_words
from wakeplan.report.plots.style import as_svg
from wakeplan.report.strategy_words import engines_in_words
from wakeplan.report.templates import templates
from wakeplan.results.base import Findings
from wakeplan.results.schedule import PlanFindings


def write_page(layout: Page, result: Findings, path: Path) -> None:
    page = templates().get_template("report.html")
    sections = list(layout.sections(result))
    text = page.render(
        run=result.run,
        alerts=_alerts(result),
        answer=layout.answer(result),
        sections=sections,
        engines=engines_in_words(result.run),
        figures={at: as_svg(each.plot) for at, each in enumerate(sections) if each.plot},
    )
    path.write_text(text, encoding="utf-8")


def notebook_view(answer: list[str], result: Findings) -> str:
    name, table = next(iter(result.tables.items()))
    shown = table.to_html(
        max_rows=30, max_cols=9, index=False, border=0, na_rep="-", float_format="{:,.2f}".format
    )
    return (
        templates()
        .get_template("notebook.html")
        .render(
            run=result.run,
            alerts=_alerts(result),
            answer=answer,
            name=name,
            table=shown,
            tables=result.tables,
        )
    )


def _alerts(result: Findings) -> list[dict[str, str]]:
    """What stands above the answer: a plan's alerts, led by any caution that its days are past."""
    if not isinstance(result, PlanFindings):
        return []
    caution = (
        [{"kind": "old forecast", "message": text}] if (text := past_days_in_words(result)) else []
    )
    return caution + result.alerts.to_dict("records")
