"""Matching a name as someone typed it to the names that a study knows."""

from collections.abc import Collection


def known_name(typed: str, names: Collection[str]) -> str | None:
    """Find `typed` in `names`, exactly or as the only match in any letter case; else None."""
    if typed in names:
        return typed
    alike = {name for name in names if name.casefold() == typed.casefold()}
    return alike.pop() if len(alike) == 1 else None
