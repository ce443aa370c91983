"""The checks that every request must pass, and the security headers of every response."""

import secrets
from urllib.parse import urlencode, urlsplit

from fastapi import Request, Response
from fastapi.responses import JSONResponse, PlainTextResponse, RedirectResponse
from starlette.middleware.base import RequestResponseEndpoint

from wakeplan.web.sign_in import SHARED_LINKS, SIGN_IN, TooManyGuessesError, access_of


async def guard(request: Request, answer: RequestResponseEndpoint) -> Response:
    request.state.nonce = nonce = secrets.token_urlsafe(16)
    response = _refusal(request) or await answer(request)
    response.headers.update(
        {
            "Content-Security-Policy": (
                f"default-src 'none'; style-src 'nonce-{nonce}'; script-src 'nonce-{nonce}'; "
                "img-src data:; connect-src 'self'; form-action 'self'; frame-ancestors 'none'; "
                "base-uri 'none'"
            ),
            "Cache-Control": "no-store",  # so that Back asks again, and shows what is true now
            "Referrer-Policy": "same-origin",
            "X-Content-Type-Options": "nosniff",
        }
    )
    return response


def _refusal(request: Request) -> Response | None:
    path = request.url.path
    if request.method not in ("GET", "HEAD") and _is_from_another_site(request):
        return PlainTextResponse("A form of another site may not be sent to the desk.", 403)
    try:
        if path == SIGN_IN or path.startswith(SHARED_LINKS) or access_of(request).admits(request):
            return None
    except TooManyGuessesError as error:
        return JSONResponse({"detail": str(error)}, 429, {"Retry-After": "60"})
    if not path.startswith("/api/") and "text/html" in request.headers.get("accept", ""):
        then = {"then": path if request.method == "GET" else "/"}
        return RedirectResponse(f"{SIGN_IN}?{urlencode(then)}", 303)
    detail = "Sign in, or send the desk's password as a bearer token"
    return JSONResponse({"detail": detail}, 401, {"WWW-Authenticate": "Bearer"})


def _is_from_another_site(request: Request) -> bool:
    """Whether a browser's headers show a cross-site request. Other programs send none of them.

    Browsers send Sec-Fetch-Site only to https and loopback addresses, and Origin to all.
    """
    if site := request.headers.get("sec-fetch-site"):
        return site not in ("same-origin", "none")
    origin = request.headers.get("origin") or request.headers.get("referer")
    try:
        return origin is not None and urlsplit(origin).netloc != request.headers.get("host")
    except ValueError:
        return True
