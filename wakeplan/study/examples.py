"""The built-in examples, and the one that each command runs if it is given no study."""

from pathlib import Path

from wakeplan.errors import InputError, nearest_hint

DEFAULT_EXAMPLE = "new-york-bight"
#: The example of each command that needs keys which the default example lacks.
OWN_EXAMPLES = {"lifetime": "floating", "charter": "charter", "size": "rampion", "review": "review"}


def examples_folder() -> Path:
    """The examples' folder: inside the package once installed, and beside it in a checkout."""
    package = Path(__file__).parent.parent
    return (
        package / "site_data" if (package / "site_data").is_dir() else package.parent / "site_data"
    )


def example_file(name: str) -> Path:
    names = sorted(path.parent.name for path in examples_folder().glob("*/study.yaml"))
    if name not in names:
        raise InputError(f'No example is called "{name}". {nearest_hint(name, names)}')
    return examples_folder() / name / "study.yaml"
