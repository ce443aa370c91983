"""What `wakeplan check` prints."""

import calendar
from typing import Any

import pandas as pd

from wakeplan.access.monthly import SWING_COLUMNS
from wakeplan.notes import counted
from wakeplan.report.console import figures, say, show_table
from wakeplan.site.tables.table import quoted

FIELD_NAMES = {
    "time": "time",
    "wind_speed_10m": "wind at 10 m",
    "wind_speed_hub": "wind at the hub",
    "wind_direction_deg": "wind direction",
    "wave_height_m": "wave height",
    "peak_period_s": "peak period",
    "visibility_m": "visibility",
    "wave_direction_deg": "wave direction",
}
FILES_SHOWN = 6
COLUMNS_SHOWN = 40


def show_check(
    turbines: pd.DataFrame, workable: pd.DataFrame, swing: pd.DataFrame, run: dict[str, Any]
) -> None:
    say(run["study"]["name"], "bold")
    _show_files(run["files"])
    _show_record(run)
    _show_farm(turbines)
    wakes = run["wakes"]
    say(
        f"  wake model {wakes['model']} ({wakes['velocity_model']} deficit, {wakes['engine']} "
        f"engine), turbulence intensity {wakes['turbulence_intensity']:.3g}"
    )
    if "mean_price" in run:
        say(f"  mean price {run['mean_price']:,.2f} {run['study']['currency']} per MWh")
    if "tasks" in run:
        say(f"  {counted(run['tasks'], 'task')} in the task list")
    if len(workable):
        _show_access(workable, swing, run["study"])
    for assumption in run["assumptions"]:
        say(f"Assumed: {assumption}")
    say(
        f"{counted(len(run['warnings']), 'warning')}; see above."
        if run["warnings"]
        else "No warnings.",
        "bold",
    )


def _show_files(files: list[dict[str, Any]]) -> None:
    for file in files[:FILES_SHOWN]:
        say(f"\n{file['file']}", "bold")
        say(
            f"  {file['format']}, {counted(file['rows'], 'row')}, {file['step_minutes']:g} "
            f"minutes apart; zone: {file['zone']}"
        )
        for field, origin in file["columns"].items():
            say(f"  {FIELD_NAMES[field]:<17}{origin}")
        if unused := file["unused"]:
            more = f" and {len(unused) - COLUMNS_SHOWN:,} more" * (len(unused) > COLUMNS_SHOWN)
            say(f"  {'not used':<17}{quoted(unused[:COLUMNS_SHOWN])}{more}")
    if len(files) > FILES_SHOWN:
        say(f"\n... and {counted(len(files) - FILES_SHOWN, 'more file')}")


def _show_record(run: dict[str, Any]) -> None:
    weather, zone = run["weather"], run["study"]["site"]["timezone"]
    say("\nWeather", "bold")
    say(f"  {weather['first_hour']} to {weather['last_hour']} ({zone or 'the clock of the files'})")
    if run.get("years"):
        say(f"  {counted(len(run['years']), 'whole year')} for a hindcast")
    elif "years" in run:
        say("  a hindcast can't run: a warning says why")
    if weather["gaps"]:
        say(
            f"  {counted(weather['gaps'], 'gap')}, {counted(weather['hours_missing'], 'hour')} in "
            "all; the longest "
            f"is {weather['longest_gap_hours']:,} h from {weather['longest_gap_from']}"
        )
    else:
        say("  no gaps")
    say(
        f"  mean wind {weather['mean_wind_speed_10m']:.2f} m/s at 10 m and "
        f"{weather['mean_wind_speed_hub']:.2f} m/s at the hub"
    )
    period = weather["mean_peak_period_s"]
    say(
        f"  mean wave height {weather['mean_wave_height_m']:.2f} m; "
        + (f"mean peak period {period:.1f} s" if period else "no wave period")
    )


def _show_farm(turbines: pd.DataFrame) -> None:
    say("\nFarm", "bold")
    sizes = ["turbine", "rated_power_mw", "rotor_diameter_m", "hub_height_m"]
    for (name, power, diameter, hub), count in turbines.groupby(sizes, sort=False).size().items():
        say(
            f"  {counted(count, 'turbine')} of type {name}: {power:.4g} MW, rotor {diameter:g} m, "
            f"hub at {hub:g} m"
        )
    say(f"  named {', '.join(turbines['name'][:5])}{', ...' if len(turbines) > 5 else ''}")
    if len(turbines) > 1:
        closest = turbines.loc[turbines["nearest_m"].idxmin()]
        say(
            f"  least spacing {closest['nearest_m']:,.0f} m "
            f"({closest['nearest_m'] / closest['rotor_diameter_m']:.1f} diameters), at "
            f"{closest['name']}"
        )


def _show_access(workable: pd.DataFrame, swing: pd.DataFrame, study: dict[str, Any]) -> None:
    say(
        "\nWorkable days in a mean month (in brackets: with the wave limit reduced by the alpha "
        "factor, which allows for the error of forecasts with monitoring)",
        "bold",
    )
    columns = {"month": [calendar.month_abbr[month] for month in workable["month"].unique()]}
    for name, rows in workable.groupby("vessel", sort=False):
        header = (
            f"{name}\n{study['vessels'][name]['max_wave_height']:g} m "
            f"(x{rows['alpha'].iloc[0]:.3g})"
        )
        pairs = zip(rows["workable_days"], rows["workable_days_alpha"], strict=True)
        columns[header] = [f"{days:.1f} ({reduced:4.1f})" for days, reduced in pairs]
    show_table(columns)
    say("Share of workable days, by how far the wind's direction swings within the day", "bold")
    classes = {
        f"{low}-{high} degrees": figures(swing[name], "{:.0f}%")
        for name, (low, high) in SWING_COLUMNS.items()
    }
    show_table({"month": [calendar.month_abbr[month] for month in swing["month"]]} | classes)
