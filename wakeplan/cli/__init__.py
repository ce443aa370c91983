"""The `wakeplan` command: one thin module per subcommand."""

import atexit
import gc
import io
import sys
from typing import Annotated

import typer

import wakeplan
from wakeplan.cli.charter import charter
from wakeplan.cli.check import check
from wakeplan.cli.dispatch import dispatch
from wakeplan.cli.fetch import fetch
from wakeplan.cli.hindcast import hindcast
from wakeplan.cli.init import init
from wakeplan.cli.lifetime import lifetime
from wakeplan.cli.plan import plan
from wakeplan.cli.rank import rank
from wakeplan.cli.review import review
from wakeplan.cli.serve import serve
from wakeplan.cli.size import size
from wakeplan.cli.terminal import as_command, telling_of_system_faults
from wakeplan.garbage import collect_garbage_seldom

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
COMMANDS = (
    init,
    fetch,
    check,
    hindcast,
    plan,
    serve,
    review,
    rank,
    dispatch,
    lifetime,
    charter,
    size,
)
for command in COMMANDS:
    app.command()(as_command(command))


def _show_version(asked: bool) -> None:
    if asked:
        typer.echo(f"wakeplan {wakeplan.__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Decide which day to sail, which turbines to stop and how many technicians to send."""


def main() -> None:
    collect_garbage_seldom()
    atexit.register(gc.freeze)  # or Python would look through every object on its way out
    for stream in (sys.stdout, sys.stderr):  # a name that the terminal can't show is no failure
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    with telling_of_system_faults():
        app()
