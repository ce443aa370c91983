"""The page that lays out each kind of findings."""

from wakeplan.report.layout import Page
from wakeplan.report.pages import (
    charter,
    dispatch,
    hindcast,
    lifetime,
    options,
    plan,
    review,
    size,
    sweep,
)
from wakeplan.results.base import Findings
from wakeplan.results.fleet import Charter, Lifetime, Sizing, SizingOptions
from wakeplan.results.schedule import Dispatch, Hindcast, PlanFindings, Review, Sweep

PAGES: dict[type[Findings], Page] = {
    Hindcast: hindcast,
    Sweep: sweep,
    PlanFindings: plan,
    Review: review,
    Dispatch: dispatch,
    Lifetime: lifetime,
    Charter: charter,
    Sizing: size,
    SizingOptions: options,
}


def page_for(findings: Findings) -> Page | None:
    return next((page for kind, page in PAGES.items() if isinstance(findings, kind)), None)
