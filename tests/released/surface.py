"""The names that a program can rely on. surface.json holds those of the release."""

import inspect

import typer
from pydantic import BaseModel

import wakeplan
from wakeplan.cli import app


def functions():
    """Each public function's parameters: name, kind and default."""
    public = {name: getattr(wakeplan, name) for name in wakeplan.__all__}
    public |= {f"plots.{name}": getattr(wakeplan.plots, name) for name in wakeplan.plots.__all__}
    return {
        name: [
            [each.name, each.kind.name, repr(each.default)]
            for each in inspect.signature(function).parameters.values()
        ]
        for name, function in public.items()
        if inspect.isfunction(function)
    }


def flags():
    commands = typer.main.get_command(app).commands
    return {
        name: sorted(flag for each in command.params for flag in each.opts if flag.startswith("--"))
        for name, command in commands.items()
    }


def study_keys(annotation=None, place=""):
    """The default of each key, by its dotted path; that of a section is its keys'."""
    annotation, found = annotation or type(wakeplan.load_study({})), {}
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        for name, field in annotation.model_fields.items():
            inner = study_keys(field.annotation, f"{place}{name}.")
            found |= {place + name: "section" if inner else repr(field.default)} | inner
    for inner in getattr(annotation, "__args__", ()):
        found |= study_keys(inner, place)
    return found
