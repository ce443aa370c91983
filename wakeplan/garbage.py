"""How often Python looks for garbage in wakeplan's own processes: the command and its workers."""

import gc

#: More than the libraries make when they are imported.
NEW_OBJECTS_PER_COLLECTION = 500_000


def collect_garbage_seldom() -> None:
    """Most objects either last or are freed at once, so the usual passes cost a tenth in vain."""
    gc.set_threshold(NEW_OBJECTS_PER_COLLECTION)
