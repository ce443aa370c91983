"""Who may use a desk that has a password: by a sign-in cookie, a bearer token or a shared link."""

import hmac
import time
from collections import deque

from fastapi import APIRouter, Request, Response
from fastapi.responses import RedirectResponse

from wakeplan.api.desk.desk import COOKIE_SECRET, LINK_SECRET, Desk
from wakeplan.errors import InputError
from wakeplan.store.errors import UnknownRecordError
from wakeplan.store.records import Records
from wakeplan.web.forms import Typed, own_path
from wakeplan.web.page import plain_page

SIGN_IN, SHARED_LINKS = "/sign-in", "/shared/"
#: The most wrong passwords that one IP address may send in a minute.
MOST_WRONG_GUESSES = 10

router = APIRouter()


class TooManyGuessesError(InputError):
    """One address has sent too many wrong passwords in the last minute."""


class DeskAccess:
    """A desk's password, and the keys that are derived from it and from the desk's own secret."""

    def __init__(self, desk: Desk, password: str) -> None:
        self.password = password
        with desk.reading() as records:
            self.cookie_key = self._derived(records.setting(COOKIE_SECRET), "key")
            # Cookies don't tell ports apart, so two desks on one computer need two names.
            self.cookie_name = self._derived(records.setting(COOKIE_SECRET), "name")[:8]
        #: The time and the address of each recent wrong password.
        self._wrong: deque[tuple[float, str]] = deque(maxlen=10_000)

    def token_for(self, records: Records, subject: str) -> str:
        """The unguessable part of the link to one page or feed."""
        return self._derived(records.setting(LINK_SECRET), subject)

    def _derived(self, secret: str, subject: str) -> str:
        key = f"{secret} {self.password}"
        return hmac.new(key.encode(), subject.encode(), "sha256").hexdigest()[:40]

    def require_token(self, records: Records, subject: str, token: str) -> None:
        if not hmac.compare_digest(token.encode(), self.token_for(records, subject).encode()):
            raise UnknownRecordError("This link is no longer valid. Ask the planner for a new one")

    def admits(self, request: Request) -> bool:
        if not self.password or request.session.get("is_signed_in"):
            return True
        scheme, _, token = request.headers.get("authorization", "").partition(" ")
        return scheme.lower() == "bearer" and self.is_password(request, token.encode("latin-1"))

    def is_password(self, request: Request, guess: bytes) -> bool:
        now, address = time.monotonic(), request.client.host if request.client else ""
        if sum(who == address and at > now - 60 for at, who in self._wrong) >= MOST_WRONG_GUESSES:
            raise TooManyGuessesError("Too many wrong passwords were sent. Wait for a minute")
        if not (is_right := hmac.compare_digest(guess.strip(), self.password.encode())):
            self._wrong.append((now, address))
        return is_right


def access_of(request: Request) -> DeskAccess:
    return request.app.state.access


@router.get(SIGN_IN)
def sign_in_page(request: Request, then: str = "/") -> Response:
    if not access_of(request).password or request.session.get("is_signed_in"):
        return RedirectResponse(own_path(then), 303)
    return plain_page(request, "sign_in.html", then=own_path(then))


@router.post(SIGN_IN)
async def sign_in(request: Request, typed: Typed) -> Response:
    # Taken out of the form, so that a refused one is not kept with it.
    if not access_of(request).is_password(request, typed.pop("password", "").encode()):
        raise InputError("That is not the desk's password")
    request.session["is_signed_in"] = True
    return RedirectResponse(own_path(typed.get("then", "/")), 303)


@router.post("/sign-out")
def sign_out(request: Request) -> Response:
    request.session.clear()
    return RedirectResponse(SIGN_IN, 303)
