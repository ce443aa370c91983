"""`wakeplan serve`."""

from pathlib import Path
from typing import Annotated

import typer

from wakeplan.cli.options import Cache, Jobs, PlanningStrategy, StudyFile

DEFAULT_DATA = Path("site.db")


def serve(
    study: StudyFile = None,
    data: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help="The desk's database. Default: site.db, or for the example example-site/site.db.",
        ),
    ] = None,
    port: Annotated[
        int,
        typer.Option(
            min=0, max=65535, metavar="N", help="The port to listen on; 0 takes any free port."
        ),
    ] = 8765,
    host: Annotated[
        str,
        typer.Option(
            metavar="ADDRESS",
            help="The address to listen on. Any but the loopback address needs a password in "
            "WAKEPLAN_PASSWORD.",
        ),
    ] = "127.0.0.1",
    now: Annotated[
        str | None,
        typer.Option(
            metavar="TIME",
            help='Start the desk\'s clock at this time, for training, as in "2027-06-14 05:30".',
        ),
    ] = None,
    strategy: PlanningStrategy = None,
    cache: Cache = None,
    jobs: Jobs = None,
) -> None:
    """Open the desk, which runs a site from a browser.

    The desk keeps the site's orders, people, forecasts and plans in one database.
    """
    from wakeplan.api.desk.background import BackgroundWork
    from wakeplan.api.desk.desk import Desk
    from wakeplan.api.desk.example_site import open_example
    from wakeplan.report import console
    from wakeplan.web import server

    password = server.password_for(host)
    with server.listening_socket(host, port) as listener:
        if study is None:
            desk = open_example(data, strategy, now, cache, jobs)
        else:
            data = data or DEFAULT_DATA
            desk = Desk(study, data, strategy=strategy, now=now, cache=cache, jobs=jobs)
        address = f"http://{server.host_in_address(host)}:{listener.getsockname()[1]}/"
        console.say(f"The desk of {desk.site().study.name} keeps its data in {desk.database.path}.")
        console.say(f"Open {address} in a browser. Ctrl-C stops the desk.", "bold")
        server.run_desk(BackgroundWork(desk, is_example=study is None), host, listener, password)
