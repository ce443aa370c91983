"""The errors that wakeplan raises on purpose."""

import difflib
from collections.abc import Iterable


class InputError(ValueError):
    """Bad input. The message names the place, the cause and the remedy."""


class EngineMismatchError(RuntimeError):
    """The compiled engine and the installed FLORIS disagree, so no result can be trusted."""


def nearest_hint(unknown: str, known: Iterable[str]) -> str:
    """The remedy for a name that is not known: the nearest one, or else what there is."""
    names = list(known)
    by_spelling = {name.lower(): name for name in names}
    close = difflib.get_close_matches(unknown.lower(), by_spelling, n=1)
    if close:
        return f'Did you mean "{by_spelling[close[0]]}"?'
    more = ", ..." if len(names) > 16 else ""
    return f"Use one of: {', '.join(names[:16])}{more}"


def missing_extra(source: str, kind: str, extra: str, package: str) -> InputError:
    """The refusal of a `kind` of file whose reader is in one of wakeplan's optional extras."""
    return InputError(
        f"{source}: reading {kind} needs wakeplan's {extra} extra. Run: pip install {package}"
    )
