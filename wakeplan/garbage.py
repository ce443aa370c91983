"""How often Python looks for garbage in wakeplan's own processes: the command and its workers."""

import gc

#: More than the libraries make when they are imported.
NEW_OBJECTS_PER_COLLECTION = 500_000


def collect_garbage_seldom() -> None:
    """Python's usual passes take a tenth of a run's time, and find almost nothing to free."""
    gc.set_threshold(NEW_OBJECTS_PER_COLLECTION)
