"""Forms: what was typed or uploaded, and the way back to a page.

Every form is answered with a redirect, even a refused one, so that Back and reload never send it
again. Each has the hidden fields `form`, its name on its page, and `back`, that page's address.
"""

import re
import secrets
from dataclasses import dataclass
from typing import Annotated
from urllib.parse import parse_qsl, urlencode, urlsplit

from fastapi import Depends, Request, Response, UploadFile
from fastapi.responses import RedirectResponse

from wakeplan.api.desk.orders import OrderConflictError
from wakeplan.api.desk.uploads import UploadedFile
from wakeplan.errors import InputError
from wakeplan.files import MB
from wakeplan.site.tables.read import SMALL_TABLE_BYTES
from wakeplan.site.weather.formats.detect import MAX_BYTES

#: The largest file that the readers accept, in bytes, by kind of upload.
UPLOAD_LIMITS = {"table": SMALL_TABLE_BYTES, "forecast": MAX_BYTES}
#: The most that a request to each upload route may hold. A file that is only a little too large
#: gets through to its reader, whose message says so.
REQUEST_LIMITS = {kind: limit + 10 * MB for kind, limit in UPLOAD_LIMITS.items()}
MOST_REFUSALS_KEPT = 100
_HIDDEN_FIELDS = ("form", "back")


@dataclass
class RefusedForm:
    name: str
    message: str
    typed: dict[str, str]


class RefusedForms:
    """The latest refused forms, each under an unguessable key that the redirect carries."""

    def __init__(self) -> None:
        self._by_key: dict[str, RefusedForm] = {}

    def keep(self, form: RefusedForm) -> str:
        key = secrets.token_urlsafe(12)
        self._by_key = dict([*self._by_key.items(), (key, form)][-MOST_REFUSALS_KEPT:])
        return key

    def get(self, key: str) -> RefusedForm | None:
        return self._by_key.get(key)


async def _typed_fields(request: Request) -> dict[str, str]:
    fields = {key: each for key, each in (await request.form()).items() if isinstance(each, str)}
    request.state.form_name, request.state.back = (fields.pop(key, "") for key in _HIDDEN_FIELDS)
    request.state.typed = fields
    return fields


#: A route's parameter of this type gets the form's text fields.
Typed = Annotated[dict[str, str], Depends(_typed_fields)]


def uploaded(files: list[UploadFile]) -> list[UploadedFile]:
    return [UploadedFile(each.filename or "", each.file.read()) for each in files]


def whole_number(typed: dict[str, str], field: str) -> int:
    """Read the whole number in a form's hidden field, and refuse the form if it has none."""
    if not re.fullmatch("[0-9]{1,15}", typed.get(field, "")):
        raise InputError("The form arrived incomplete. Reload the page, and try again")
    return int(typed[field])


def own_path(address: str) -> str:
    """Return `address` if it is a path on this desk, and "/" otherwise."""
    return address if re.fullmatch(r"/(?![/\\])[!-~]*", address) else "/"


def redirect_after(request: Request, event: int | None, then: str | None = None) -> Response:
    """Go back to the form's page, or on to `then`, and say there what the event did."""
    return _redirect(then or request.state.back, {} if event is None else {"done": str(event)})


def back_to_form(request: Request, error: InputError) -> Response:
    """Go back to a refused form, which then shows the reason and what was typed."""
    name, back = (getattr(request.state, key, "") for key in ("form_name", "back"))
    typed = getattr(request.state, "typed", {})
    if isinstance(error, OrderConflictError):
        typed = error.merged | {"version": str(error.version)}
    key = request.app.state.refused_forms.keep(RefusedForm(name, str(error), typed))
    return _redirect(back, {"refused": key})


def _redirect(address: str, outcome: dict[str, str]) -> Response:
    parts = urlsplit(own_path(address))
    kept = [pair for pair in parse_qsl(parts.query) if pair[0] not in ("done", "refused")]
    query = urlencode([*kept, *outcome.items()])
    return RedirectResponse(f"{parts.path}?{query}" if query else parts.path, 303)
