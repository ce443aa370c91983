"""The charter search and the sizing models as whole processes, beside FLORIS's time for the AEP."""

import tempfile

from timing import floris_rate, timed

RUNS = {
    "Sizing, deterministic": ["size", "--deterministic", "--no-report"],
    "Sizing, 243 scenarios": ["size", "--no-report"],
    "Charter search, 200 steps of 20 lives": ["charter"],
}

floris_seconds = 31 * 8766 / floris_rate()
with tempfile.TemporaryDirectory() as folder:
    for label, arguments in RUNS.items():
        seconds, peak_mb = timed(folder, *arguments, runs=1)
        print(
            f"{label:<40}{seconds:6.1f} s {peak_mb:5.0f} MB {seconds / floris_seconds:6.2f} of "
            "FLORIS's"
        )
