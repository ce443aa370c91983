"""The errors that wakeplan raises on purpose."""

import difflib
from collections.abc import Iterable


class InputError(ValueError):
    """The error raised for bad input. Its message says where, what is wrong and what to do."""


class EngineMismatchError(RuntimeError):
    """The compiled engine and the installed FLORIS disagree, so no result can be trusted."""


def nearest_hint(unknown: str, known: Iterable[str]) -> str:
    """A hint for an unknown name: the closest known name, or else a list of the known names."""
    names = list(known)
    by_spelling = {name.lower(): name for name in names}
    close = difflib.get_close_matches(unknown.lower(), by_spelling, n=1)
    if close:
        return f'Did you mean "{by_spelling[close[0]]}"?'
    more = ", ..." if len(names) > 16 else ""
    return f"Use one of: {', '.join(names[:16])}{more}"


def missing_extra(source: str, kind: str, extra: str, package: str) -> InputError:
    """The error for a `kind` of file whose reader needs an optional extra that is not installed."""
    return InputError(
        f"{source}: reading {kind} needs wakeplan's {extra} extra. Run: pip install {package}"
    )
