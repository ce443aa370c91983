"""A study's `work` as the categories of a sizing."""

from wakeplan.access.vessel import Crew
from wakeplan.notes import assume
from wakeplan.sizing.settings import Category, SizingSettings, TechnicianType, VesselUse
from wakeplan.work.kinds import Workload


def sizing_of(
    settings: SizingSettings, workload: Workload, crew: Crew, sailing: list[str]
) -> SizingSettings:
    """Types that it lacks are one of technician, and the `sailing` vessels held by the year."""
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
        "The categories are the study's work, without its season, dates and wind limits; each "
        "stops its turbine."
        + f" A technician costs crew.wage_per_hour for {paid_hours:,.0f} hours a year."
        * (not settings.staff)
    )
    vessels = dict.fromkeys(named, VesselUse()) | settings.vessels
    return settings.model_copy(
        update={"staff": staff, "vessels": vessels, "categories": categories}
    )
