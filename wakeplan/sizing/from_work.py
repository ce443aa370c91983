"""A study's `work` as the categories of a sizing."""

from wakeplan.access.vessel import Crew
from wakeplan.notes import assume
from wakeplan.sizing.settings import Category, SizingSettings, TechnicianType, VesselUse
from wakeplan.work.kinds import Workload


def sizing_of(
    settings: SizingSettings, workload: Workload, crew: Crew, sailing: list[str]
) -> SizingSettings:
    """The sizing settings, with a category for each kind of the study's work.

    If the settings name no staff, there is one type of technician. If they name no vessels, the
    `sailing` vessels are held by the year.
    """
    paid_hours = TechnicianType(salary=0).hours_per_year
    staff = settings.staff or {"technician": TechnicianType(salary=crew.wage_per_hour * paid_hours)}
    any_of = tuple(settings.vessels or dict.fromkeys(sailing))
    named = [name for kind in workload.kinds for name in kind.vessels or any_of]
    categories = tuple(
        Category(
            name=kind.name,
            kind="corrective" if kind.is_fault else "preventive",
            per_year=(kind.failures_per_year or 0 if kind.is_fault else 1)
            * len(turbines)
            / len(workload.farm),
            hours=kind.hours,
            technicians=kind.technicians or workload.team,
            spares_cost=kind.spares_cost,
            staff=tuple(staff),
            vessels=kind.vessels or any_of,
        )
        for kind, turbines in workload.turbines.items()
    )
    assume(
        "The sizing's categories are the study's work, without its season, dates and wind limits. "
        "Every job is taken to stop its turbine."
        + f" A technician costs crew.wage_per_hour for {paid_hours:,.0f} hours a year."
        * (not settings.staff)
    )
    vessels = dict.fromkeys(named, VesselUse()) | settings.vessels
    return settings.model_copy(
        update={"staff": staff, "vessels": vessels, "categories": categories}
    )
