"""What the sections of a study have in common. Each layer declares its own section."""

from pathlib import Path
from typing import Annotated, Any

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationInfo, model_validator

from wakeplan.errors import nearest_hint


class Settings(BaseModel):
    """A frozen record of study keys, which refuses a key that it does not know."""

    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        allow_inf_nan=False,
        coerce_numbers_to_str=True,
        str_strip_whitespace=True,
        defer_build=True,
    )

    @model_validator(mode="before")
    @classmethod
    def _known_keys_only(cls, given: Any) -> Any:
        if given is None:
            return {}
        if not isinstance(given, dict):
            return given
        known = cls.model_fields
        for key, value in given.items():
            if key not in known:
                raise KeyFault(f"unknown key. {nearest_hint(str(key), known)}", str(key))
            # YAML reads yes and no as truth values, which would pass for the numbers 1 and 0.
            if isinstance(value, bool) and known[key].annotation is not bool:
                raise KeyFault(
                    "this can't be yes or no. Give a value, in quotes if it is text", key
                )
        return {key: value for key, value in given.items() if value is not None}


class KeyFault(ValueError):
    """An error in a study key. `place` is the key's path within the section that raises it."""

    def __init__(self, message: str, *place: str | int) -> None:
        super().__init__(message)
        self.place = place


def beside_study(given: Any, info: ValidationInfo) -> Any:
    """A path as written in a study, on any system, resolved against the study's folder."""
    if not isinstance(given, str | Path):
        return given
    if "\0" in str(given):
        raise ValueError("the path holds a null character. Write it with / between folders")
    folder = (info.context or {}).get("folder", Path.cwd())
    return folder / Path(str(given).strip().replace("\\", "/")).expanduser()


def name_or_file(given: Any, info: ValidationInfo) -> Any:
    """Read text with a file extension as a path, and other text as the name of a built-in."""
    if isinstance(given, Path) or (isinstance(given, str) and Path(given).suffix):
        return beside_study(given, info)
    return given


def number_or_file(given: Any) -> str:
    """Tell pydantic whether a key holds a number or a file, as the tag "<number>" or "<file>"."""
    is_file = isinstance(given, Path) or (
        isinstance(given, str) and Path(given).suffix[1:2].isalpha()
    )
    return "<file>" if is_file else "<number>"


def as_list(given: Any) -> Any:
    """Wrap a single value in a list. A list or a tuple is returned as it is."""
    return given if isinstance(given, list | tuple) else [given]


StudyPath = Annotated[Path, BeforeValidator(beside_study)]
NameOrFile = Annotated[Path | str, BeforeValidator(name_or_file)]
Positive = Annotated[float, Field(gt=0)]
NonNegative = Annotated[float, Field(ge=0)]
Fraction = Annotated[float, Field(ge=0, le=1)]
