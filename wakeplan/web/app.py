"""The desk as a web application: its routes, its guards, and what becomes of a refusal."""

from collections.abc import Sequence

from fastapi import FastAPI, Request, Response
from fastapi.responses import JSONResponse
from starlette.middleware import Middleware
from starlette.middleware.base import BaseHTTPMiddleware
from starlette.middleware.sessions import SessionMiddleware
from starlette.middleware.trustedhost import TrustedHostMiddleware

from wakeplan.api.desk.background import BackgroundWork
from wakeplan.errors import InputError
from wakeplan.files import MB
from wakeplan.store.errors import ConflictError, StorageError, UnknownRecordError
from wakeplan.versions import version
from wakeplan.web import json_routes, sign_in
from wakeplan.web.forms import RefusedForms, back_to_form
from wakeplan.web.guards import guard
from wakeplan.web.page import plain_page
from wakeplan.web.pages import data, days, history, orders, pins, plans, review, season, vessels

#: The largest body of a request that uploads no file.
MAX_FORM_BYTES = 1 * MB
SIGNED_IN_FOR_S = 14 * 24 * 3600
_STATUSES = {ConflictError: 409, UnknownRecordError: 404, StorageError: 507}


def desk_app(work: BackgroundWork, password: str, host_names: Sequence[str]) -> FastAPI:
    """Build the desk's web application, which answers only to `host_names`.

    Users must sign in with `password`, unless it is empty.
    """
    access = sign_in.DeskAccess(work.desk, password)
    app = FastAPI(
        title="wakeplan desk",
        version=version("wakeplan"),
        openapi_url="/api/openapi.json",
        docs_url=None,  # FastAPI's own pages load their scripts from other hosts
        redoc_url=None,
        telemetry={"tracing": False, "metrics": False, "logs": False, "auto_configure": False},
        max_body_size=MAX_FORM_BYTES,
        exception_handlers={InputError: _refusal},
        middleware=[
            Middleware(TrustedHostMiddleware, allowed_hosts=host_names, www_redirect=False),
            Middleware(
                SessionMiddleware,
                secret_key=access.cookie_key,
                session_cookie=f"wakeplan-{access.cookie_name}",
                max_age=SIGNED_IN_FOR_S,
            ),
            Middleware(BaseHTTPMiddleware, dispatch=guard),
        ],
    )
    app.state.work, app.state.access, app.state.refused_forms = work, access, RefusedForms()
    app.include_router(json_routes.router)
    for module in (sign_in, plans, orders, pins, days, vessels, season, review, history, data):
        app.include_router(module.router, include_in_schema=False)
    return app


async def _refusal(request: Request, error: InputError) -> Response:
    """Answer bad input: as JSON under /api/, beside the form that sent it, or on an error page."""
    status = next((code for kind, code in _STATUSES.items() if isinstance(error, kind)), 422)
    if request.url.path.startswith("/api/"):
        return JSONResponse({"detail": str(error)}, status)
    if request.method == "POST":
        return back_to_form(request, error)
    return plain_page(request, "problem.html", status, message=str(error))
