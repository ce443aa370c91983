"""Finding FLORIS's data files without importing FLORIS, which takes seconds."""

import importlib.util
from pathlib import Path


def floris_folder() -> Path:
    spec = importlib.util.find_spec("floris")
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError("FLORIS is missing. Run: pip install floris")
    return Path(spec.origin).parent


def library_turbines() -> dict[str, Path]:
    """The file of each turbine in the FLORIS library, by name."""
    return {path.stem: path for path in sorted(floris_folder().glob("turbine_library/*.yaml"))}
