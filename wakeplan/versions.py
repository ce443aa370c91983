"""The versions of installed packages."""

from functools import cache
from importlib import metadata


@cache
def version(package: str) -> str:
    """A package's installed version, cached because each look-up parses all its metadata."""
    return metadata.version(package)
