"""The words and columns in which reports give P50 and P90 availability, and a warranty."""

from wakeplan.ledger.availability import Warranty

P90_MEANS = (
    "P50 is the time availability that half of the years reach, and P90 that which nine "
    "years in ten reach."
)
#: With fewer years of weather, the worst year in ten may not be among them.
ENOUGH_FOR_P90 = 10


def warranty_in_words(warranty: Warranty) -> str:
    return f"{100 * warranty.at_least:g}% availability in {100 * warranty.in_years:g}% of the years"


def few_years_caution(weather_years: int) -> str:
    """A caution, with a leading space, if there are too few years for a P90; otherwise empty."""
    caution = f" With under {ENOUGH_FOR_P90} years of weather, the P90 is likely too high."
    return caution if weather_years < ENOUGH_FOR_P90 else ""


def availability_columns(warranty: Warranty | None) -> dict[str, tuple[str, str]]:
    columns = {"availability_p50": ("P50", "{:.2%}"), "availability_p90": ("P90", "{:.2%}")}
    if warranty:
        columns["availability_chance"] = f"Chance of {100 * warranty.at_least:g}%", "{:.0%}"
    return columns
