"""The versions of installed packages."""

from functools import cache
from importlib import metadata


@cache
def version(package: str) -> str:
    """Looked up once, since that parses the package's whole description."""
    return metadata.version(package)
