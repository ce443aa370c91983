"""The refusals that the desk tells apart from other bad input."""

from wakeplan.errors import InputError


class StorageError(InputError):
    """The database could not be read or written, as on a full disk. Nothing was changed."""


class ConflictError(InputError):
    """What a user asked to change is no longer as they saw it. Nothing was changed."""


class UnknownRecordError(InputError):
    """The desk has no order, plan, pin or event of that number."""
