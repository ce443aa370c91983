"""What all the desk's pages share: one reading of the records, and the frame around each."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import Annotated, Any

from fastapi import Depends, Path, Query, Request, Response
from fastapi.responses import HTMLResponse

from wakeplan.api.desk.background import BackgroundWork
from wakeplan.api.desk.desk import Desk
from wakeplan.api.desk.misfits import misfits
from wakeplan.api.desk.order_cells import label_of
from wakeplan.api.desk.study_file import DeskSite
from wakeplan.report.templates import templates
from wakeplan.site.calendar import day_in_words
from wakeplan.store.errors import UnknownRecordError
from wakeplan.store.records import Records, StoredEvent
from wakeplan.web.forms import UPLOAD_LIMITS

ROWS_ON_A_PAGE = 100
#: The id of an order, a plan, a pin or an event in an address; and of a page of a long list.
Number = Annotated[int, Path(ge=0, lt=10**15)]
PageNumber = Annotated[int, Query(ge=1, lt=10**9)]


def work_of(request: Request) -> BackgroundWork:
    return request.app.state.work


async def _desk_of(request: Request) -> Desk:
    return work_of(request).desk


#: A route's parameter of this type gets the desk.
TheDesk = Annotated[Desk, Depends(_desk_of)]


@dataclass(frozen=True)
class DeskView:
    """The desk at one moment, from which one page is made."""

    request: Request
    records: Records
    site: DeskSite
    now: str

    def status(self) -> dict[str, Any]:
        """The desk's status, which each page polls: its newest event and any background work."""
        work = work_of(self.request)
        planning = work.planning.status(self.records, self.site, self.now)
        busy = [f"A new plan is being made. {planning.progress}."] if planning.progress else []
        busy += ["A forecast is being fetched."] * work.fetching.is_busy
        if reviewed := work.reviewing.progress:
            busy.append(f"A review is being made. {reviewed}.")
        return {
            "version": f"{self.records.last_event()} {self.site.fingerprint}",
            "now": self.now,
            "busy": " ".join(busy),
            "failure": planning.failure,
        }

    def page(self, template: str, **context: Any) -> Response:
        """A page in the desk's frame, with its menu, its status, and the last form's outcome."""
        work = work_of(self.request)
        return plain_page(
            self.request,
            template,
            site=self.site,
            now=self.now,
            status=self.status(),
            fetch_failure=work.fetching.failure,
            misfits=misfits(self.records, self.site, self.now),
            done=self._event_just_done(),
            is_example=work.is_example,
            is_clock_set=work.desk.clock.was_set,
            has_password=bool(self.request.app.state.access.password),
            **context,
        )

    def _event_just_done(self) -> StoredEvent | None:
        with suppress(ValueError, OverflowError, UnknownRecordError):
            return self.records.event(int(self.request.query_params.get("done", "")))
        return None


@contextmanager
def viewing(request: Request) -> Iterator[DeskView]:
    desk = work_of(request).desk
    site, now = desk.site(), desk.now()
    with desk.reading() as records:
        yield DeskView(request, records, site, now)


def plain_page(request: Request, template: str, code: int = 200, /, **context: Any) -> Response:
    """Render a page without the desk's menu and status, as for someone who is not signed in."""
    url = request.url
    text = (
        templates("wakeplan.web")
        .get_template(template)
        .render(
            nonce=request.state.nonce,
            path=url.path,
            here=f"{url.path}?{url.query}" if url.query else url.path,
            refused=request.app.state.refused_forms.get(request.query_params.get("refused", "")),
            forms_shown=set(),
            day_in_words=day_in_words,
            label_of=label_of,
            upload_limits=UPLOAD_LIMITS,
            rows_on_a_page=ROWS_ON_A_PAGE,
            **context,
        )
    )
    return HTMLResponse(text, code)


def download(content: bytes, name: str, media_type: str) -> Response:
    """A response that the browser saves as a file. `name` must never come from a user."""
    headers = {"Content-Disposition": f'attachment; filename="{name}"'}
    return Response(content, headers=headers, media_type=media_type)
