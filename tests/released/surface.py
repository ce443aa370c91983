"""The names that a program can rely on. Each release's surface.json holds its own."""

import inspect

import typer
from pydantic import BaseModel

import wakeplan
from wakeplan.cli import app


def parameters_of(function):
    """The name, kind and default of each."""
    return [
        [each.name, each.kind.name, repr(each.default)]
        for each in inspect.signature(function).parameters.values()
    ]


def functions():
    """The parameters of each public function, of the results' methods, and of `Day`."""
    public = {name: getattr(wakeplan, name) for name in wakeplan.__all__}
    public |= {f"plots.{name}": getattr(wakeplan.plots, name) for name in wakeplan.plots.__all__}
    public |= {
        f"{name}.{method}": function
        for name, result in public.items()
        if name.endswith("Result")
        for method, function in inspect.getmembers(result)
        if not method.startswith("_")
    }
    return {
        name: parameters_of(function)
        for name, function in public.items()
        if inspect.isfunction(function) or name == "Day"
    }


def flags():
    commands = typer.main.get_command(app).commands
    return {
        name: sorted(flag for each in command.params for flag in each.opts if flag.startswith("--"))
        for name, command in commands.items()
    }


def flag_defaults():
    """The default of each flag that has one, by its command and name, as in "rank --top"."""
    return {
        f"{name} {flag}": str(each.default)
        for name, command in typer.main.get_command(app).commands.items()
        for each in command.params
        for flag in each.opts
        if flag.startswith("--") and each.default
    }


def study_keys(annotation=None, place=""):
    """The default of each key, by its dotted path; that of a section is its keys'."""
    annotation, found = annotation or type(wakeplan.load_study({})), {}
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        for name, field in annotation.model_fields.items():
            inner = study_keys(field.annotation, f"{place}{name}.")
            is_section = inner and not isinstance(field.default, int | float)
            found |= {place + name: "section" if is_section else repr(field.default)} | inner
    for inner in getattr(annotation, "__args__", ()):
        found |= study_keys(inner, place)
    return found
