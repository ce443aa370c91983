"""Telling the desk's users of a failure in its background work."""

from wakeplan.errors import InputError
from wakeplan.notes import log


def as_input_error(error: Exception) -> InputError:
    """Turn any failure of the desk's background work into an error that its pages can show."""
    if isinstance(error, InputError):
        return InputError(str(error))
    if isinstance(error, OSError):
        return InputError(f"{error.strerror or error}. Check the disk's free space")
    log.error("wakeplan failed in the background", exc_info=error)
    return InputError(
        f"wakeplan itself failed ({type(error).__name__}: {error}). Please report this, with a "
        "copy of the desk's database"
    )
