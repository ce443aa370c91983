"""The record of a run, whose `outputs` tell wakeplan's own files from those that people changed."""

import hashlib
import json
from pathlib import Path
from typing import Any

from wakeplan.files import MB, sha256_of

MAX_BYTES = 50 * MB


def write_run_record(path: Path, run: dict[str, Any], outputs: dict[str, str]) -> None:
    """Write a run's record as JSON. `outputs` holds each output file's SHA-256 digest by name."""
    record = run | {"outputs": outputs}
    path.write_text(_as_text(record | {"checksum": _digest(record)}), encoding="utf-8")


def read_output_digests(path: Path) -> dict[str, str] | None:
    """The digest of each file that a recorded run wrote, by name; None if there is no record.

    The record's own digest is included if no one has edited it.
    """
    try:
        record = json.loads(path.read_bytes()) if path.stat().st_size <= MAX_BYTES else {}
        if "wakeplan" not in record["versions"]:
            return None
        is_unedited = record.pop("checksum", None) == _digest(record)
        return dict(record.get("outputs", {})) | (
            {path.name: sha256_of(path)} if is_unedited else {}
        )
    except (FileNotFoundError, ValueError, LookupError, TypeError, RecursionError):
        return None


def _as_text(record: dict[str, Any]) -> str:
    return json.dumps(record, indent=2, ensure_ascii=False) + "\n"


def _digest(record: dict[str, Any]) -> str:
    return hashlib.sha256(_as_text(record).encode()).hexdigest()
