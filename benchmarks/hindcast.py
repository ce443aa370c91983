"""`wakeplan hindcast` as a whole process, beside the time that FLORIS takes for the AEP alone."""

import tempfile

from timing import NEW_YORK, floris_rate, repeated_record, timed, write_study


def show(label, years, seconds, peak_mb):
    floris_seconds = years * 8766 / floris_rate()
    print(f"{label:<52}{seconds:6.1f} s {peak_mb:5.0f} MB {floris_seconds / seconds:6.0f} x FLORIS")


with tempfile.TemporaryDirectory() as folder:
    nothing = {"NUMBA_CACHE_DIR": f"{folder}/kernels", "WAKEPLAN_CACHE": f"{folder}/rankings"}
    timings = [
        ("The default example, from nothing", 31, *timed(folder, "hindcast", runs=1, **nothing))
    ]
    timings.append(("The default example, warm", 31, *timed(folder, "hindcast", **nothing)))
    timings.append(
        (
            "The default example, warm, no report",
            31,
            *timed(folder, "hindcast", "--no-report", **nothing),
        )
    )
    for years in (31, 310):
        study = write_study(folder, "eight.yaml", weather={"file": repeated_record(folder, years)})
        timings.append(
            (
                f"The eight cases, {years} years, warm",
                years,
                *timed(folder, "hindcast", study, "--no-report", **nothing),
            )
        )
    for crew in ("fixed", "cost-loss"):
        case6 = {
            "name": "a",
            "vessel": "novel",
            "go": "non-binary",
            "sets": "optimized",
            "crew": crew,
        }
        study = write_study(
            folder, "crew.yaml", weather={"file": NEW_YORK}, strategies=[case6], replications=200
        )
        timings.append(
            (
                f"Case 6, crew {crew}, 200 replications",
                31,
                *timed(folder, "hindcast", study, "--no-report", **nothing),
            )
        )

for timing in timings:
    show(*timing)
