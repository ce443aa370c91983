"""A major replacement on a floating turbine, step by step (Dighe et al. 2024).

Each has vessels of its own, so replacements never wait for each other.
"""

from collections.abc import Callable

from wakeplan.access.trip import sailing_hours
from wakeplan.access.windows import Windows
from wakeplan.costs.rates import charter_cost
from wakeplan.lifecycle.settings import Replacement, Step
from wakeplan.lifecycle.world import Order, Process, World


def step_hours(world: World, step: Step, order: Order) -> float:
    voyage = (
        sailing_hours(world.climate.site.distance_km, step.speed_knots) if step.speed_knots else 0
    )
    return step.hours + voyage + step.repair_factor * order.job.hours


def obstacle(world: World, replacement: Replacement, order: Order) -> str | None:
    for step in replacement.steps:
        needed, longest = (
            min(step_hours(world, step, order), step.min_window_hours or 1e9),
            _windows(world, step).longest_h,
        )
        if longest < needed:
            return (
                f'"{step.name}" of {replacement.name} needs a window of {needed:.3g} hours, and '
                f"its longest is {longest}"
            )
    return None


def replace_component(
    world: World, replacement: Replacement, order: Order, turbine_stops: Callable[[], None]
) -> Process:
    """Vessels are paid for through each step that names them, waiting included."""
    for name in dict.fromkeys(name for step in replacement.steps for name in step.vessels):
        world.log(
            world.now,
            world.now,
            "mobilising",
            name,
            order.job.turbine,
            order.job.name,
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
            sum(charter_cost(world.vessels[name], 1) for name in step.vessels)
            + order.job.technicians * replacement.technician_day_rate
        )
        left, windows = step_hours(world, step, order), _windows(world, step)
        while left > 1e-9:
            start_h, end_h = windows.first(world.now, min(left, step.min_window_hours or left))
            for event, hours in (
                ("step waiting", start_h - world.now),
                ("step", min(left, end_h - start_h)),
            ):
                paid = day_rate * min(hours, world.end_h - world.now) / 24
                yield world.spend(
                    hours,
                    event,
                    "",
                    order.job.turbine,
                    f"{at + 1}. {step.name}",
                    "replacement",
                    paid,
                    at + 1,
                )
            left -= hours
        if step.turbine == "stops":
            turbine_stops()
        if at == restarts:
            order.when_done(order)


def _windows(world: World, step: Step) -> Windows:
    return world.climate.for_step(step, [world.settings.motions[name] for name in step.motions])
