"""The Jinja templates of the reports, which the desk's pages build on."""

from functools import cache

from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined

from wakeplan.report.layout import MOST_ROWS


@cache
def templates(*more_packages: str) -> Environment:
    """The templates in the reports' `assets` folder, and in those of `more_packages`."""
    loaders = [PackageLoader(each, "assets") for each in ("wakeplan.report", *more_packages)]
    environment = Environment(
        loader=ChoiceLoader(loaders), autoescape=True, undefined=StrictUndefined, trim_blocks=True
    )
    environment.globals["most_rows"] = MOST_ROWS
    return environment
