"""Each skipper's page and the calendar feed, and the links that open them without sign-in."""

from fastapi import APIRouter, Request, Response

from wakeplan.api.desk.exports import calendar_feed
from wakeplan.api.desk.plan_view import skippers_view
from wakeplan.report.calls import vessel_labels
from wakeplan.store.errors import UnknownRecordError
from wakeplan.web.forms import Typed, redirect_after
from wakeplan.web.page import DeskView, Number, TheDesk, plain_page, viewing
from wakeplan.web.sign_in import SHARED_LINKS, access_of

CALENDAR = "calendar.ics"

router = APIRouter()


@router.get("/vessels")
def list_links(request: Request) -> Response:
    with viewing(request) as view:

        def link(subject: str, path: str) -> str:
            return f"{SHARED_LINKS}{access_of(request).token_for(view.records, subject)}/{path}"

        vessels = [
            (berth, label, link(f"vessel {label}", f"vessels/{berth}"))
            for berth, label in enumerate(vessel_labels(view.site.strategy))
        ]
        return view.page("vessels.html", vessels=vessels, calendar_link=link(CALENDAR, CALENDAR))


@router.post("/vessels/renew-links")
def renew_links(request: Request, desk: TheDesk, typed: Typed) -> Response:
    return redirect_after(request, desk.renew_links())


@router.get("/vessels/{berth}")
def skippers_page(request: Request, berth: Number) -> Response:
    with viewing(request) as view:
        return _skippers_page(view, _label_of(view, berth))


@router.get(SHARED_LINKS + "{token}/vessels/{berth}")
def shared_skippers_page(request: Request, token: str, berth: Number) -> Response:
    with viewing(request) as view:
        label = _label_of(view, berth)
        access_of(request).require_token(view.records, f"vessel {label}", token)
        return _skippers_page(view, label)


@router.get(f"/{CALENDAR}")
def calendar(desk: TheDesk) -> Response:
    with desk.reading() as records:
        return Response(calendar_feed(records), media_type="text/calendar")


@router.get(SHARED_LINKS + "{token}/" + CALENDAR)
def shared_calendar(request: Request, desk: TheDesk, token: str) -> Response:
    with desk.reading() as records:
        access_of(request).require_token(records, CALENDAR, token)
    return calendar(desk)


def _label_of(view: DeskView, berth: int) -> str:
    if berth >= len(labels := vessel_labels(view.site.strategy)):
        raise UnknownRecordError(f"The site has no vessel number {berth}")
    return labels[berth]


def _skippers_page(view: DeskView, label: str) -> Response:
    shown = skippers_view(view.records, label, view.now)
    return plain_page(view.request, "skipper.html", vessel=label, now=view.now, **shown._asdict())
