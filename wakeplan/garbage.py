"""How often Python looks for garbage in wakeplan's own processes: the command and its workers."""

import gc

#: New objects between garbage collections. Importing the libraries makes fewer than this.
NEW_OBJECTS_PER_COLLECTION = 500_000


def collect_garbage_seldom() -> None:
    """Make Python collect garbage less often.

    Its usual passes take a tenth of a run's time, and find almost nothing to free.
    """
    gc.set_threshold(NEW_OBJECTS_PER_COLLECTION)
