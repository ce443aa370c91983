"""A major replacement on a floating turbine, step by step (Dighe et al. 2024).

Each has vessels of its own, so replacements never wait for each other.
"""

from collections.abc import Callable

from wakeplan.access.trip import KM_PER_NAUTICAL_MILE
from wakeplan.access.windows import Windows
from wakeplan.lifetime.settings import Replacement, Step
from wakeplan.lifetime.world import Process, Task, World


def step_hours(world: World, step: Step, task: Task) -> float:
    voyage = (
        world.climate.site.distance_km / (step.speed_knots * KM_PER_NAUTICAL_MILE)
        if step.speed_knots
        else 0
    )
    return step.hours + voyage + step.repair_factor * task.repair.hours


def obstacle(world: World, replacement: Replacement, task: Task) -> str | None:
    for step in replacement.steps:
        needed, longest = (
            min(step_hours(world, step, task), step.min_window_hours or 1e9),
            _windows(world, step).longest_h,
        )
        if longest < needed:
            return (
                f'"{step.name}" of {replacement.name} needs a window of {needed:.3g} hours, and '
                f"its longest is {longest}"
            )
    return None


def replace_component(
    world: World, replacement: Replacement, task: Task, turbine_stops: Callable[[], None]
) -> Process:
    """Vessels are paid for through each step that names them, waiting included."""
    for name in dict.fromkeys(name for step in replacement.steps for name in step.vessels):
        world.log(
            world.now,
            world.now,
            "mobilising",
            name,
            task.turbine,
            task.label,
            "replacement",
            world.vessels[name].mobilisation_cost,
        )
    restarts = max(
        (at for at, step in enumerate(replacement.steps) if step.turbine == "restarts"),
        default=len(replacement.steps) - 1,
    )
    if not any(step.turbine == "stops" for step in replacement.steps):
        turbine_stops()
    for at, step in enumerate(replacement.steps):
        day_rate = (
            sum(world.vessels[name].day_rate for name in step.vessels)
            + task.repair.technicians * replacement.technician_day_rate
        )
        left, windows = step_hours(world, step, task), _windows(world, step)
        while left > 1e-9:
            start_h, end_h = windows.first(world.now, min(left, step.min_window_hours or left))
            for event, hours in (
                ("step waiting", start_h - world.now),
                ("step", min(left, end_h - start_h)),
            ):
                paid = day_rate * min(hours, world.end_h - world.now) / 24
                yield world.spend(
                    hours, event, "", task.turbine, f"{at + 1}. {step.name}", "replacement", paid
                )
            left -= hours
        if step.turbine == "stops":
            turbine_stops()
        if at == restarts:
            task.when_done(task)


def _windows(world: World, step: Step) -> Windows:
    return world.climate.for_step(step, [world.settings.motions[name] for name in step.motions])
