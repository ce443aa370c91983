"""Writes the hulls' responses, by linear potential flow in Capytaine (Ancellin and Dias 2019).

pip install capytaine==3.0.0; python make_responses.py

The floater is the VolturnUS-S of Allen et al. 2020. Drafts, lengths, displacements and its
inertia are those of Dighe et al. 2024, Tables 3 and A1. All else is assumed, and marked so. Hulls
lie still in deep water, and are built of small boxes.
"""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import capytaine
import numpy as np
import pandas as pd
import xarray as xr

WATER, GRAVITY = 1025.0, 9.81
PERIODS_S = np.r_[4:12:0.5, 12:24, 24:41:2]
HEADINGS_DEG = np.arange(0, 181, 30)
#: Assumed: viscous damping of heave, roll and pitch, as a share of critical damping.
DAMPING = np.array([0, 0, 0.05, 0.1, 0.05, 0])


class Hull(NamedTuple):
    #: Whether these points lie inside it. The origin is amidships, on the waterline.
    holds: Callable[..., np.ndarray]
    #: Its length, breadth and draft, and the number of boxes along each.
    size_m: tuple[float, float, float]
    boxes: tuple[int, int, int]
    #: The height of the centre of gravity over the water, and the radii of gyration around it.
    gravity_m: float
    radii_m: tuple[float, float, float]
    #: Each table's name, and the point that it is for; None is the centre of gravity.
    points: dict[str, tuple[float, float, float] | None]


def tug(name, length_m, draft_m, tonnes):
    """Assumed: parabolic waterlines, a metacentre 2 m over the centre of gravity, usual radii."""
    breadth_m = 1.5 * 1000 * tonnes / WATER / length_m / draft_m
    metacentre_m = 2 / 35 * breadth_m**2 / draft_m - draft_m / 2
    return Hull(
        lambda x, y, z: np.abs(2 * y / breadth_m) < 1 - (2 * x / length_m) ** 2,
        (length_m, breadth_m, draft_m),
        (36, 16, 4),
        metacentre_m - 2,
        (0.35 * breadth_m, 0.25 * length_m, 0.25 * length_m),
        {name: None},
    )


def floater(draft_m, gravity_m, points):
    def holds(x, y, z):
        inside = np.hypot(x, y) < 5
        for turn in np.radians([60, 180, 300]):
            out, aside = x * np.cos(turn) + y * np.sin(turn), y * np.cos(turn) - x * np.sin(turn)
            inside |= np.hypot(out - 51.75, aside) < 6.25
            inside |= (out > 0) & (out < 51.75) & (np.abs(aside) < 6.25) & (z < 7 - draft_m)
        return inside

    layers = round(draft_m / 2.3)
    return Hull(
        holds, (120, 120, draft_m), (64, 64, layers), gravity_m, (49.59, 49.59, 34.19), points
    )


def crane_vessel():
    """In transit, on two pontoons. Assumed: that they are 50 m apart, and its inertia."""
    each_m = 1000 * 20_959 / WATER / 120 / 6.67 / 2
    return Hull(
        lambda x, y, z: np.abs(np.abs(y) - 25) < each_m / 2,
        (120, 50 + each_m, 6.67),
        (40, 20, 3),
        15,
        (25, 35, 40),
        {"crane-vessel": None},
    )


HULLS = [
    tug("lead-tug", 88, 7.3, 7354),
    tug("assist-tug", 49.5, 5.1, 2290),
    crane_vessel(),
    floater(12, 20.08 - 12, {"towed-nacelle": (0, 0, 158)}),
    # In place its centre of gravity is about 2 m under the water. Assumed: where the deck lies.
    floater(20, -2, {"nacelle": (0, 0, 150), "deck": (-51.75, 0, 15)}),
]


def wetted_mesh(hull):
    """The faces between the boxes that it holds and the water; and those boxes' centres."""
    step = np.divide(hull.size_m, hull.boxes)
    corner = -np.multiply(hull.size_m, (0.5, 0.5, 1))
    cells = np.indices(hull.boxes).reshape(3, -1).T
    cells = cells[hull.holds(*(corner + step * (cells + 0.5)).T)]
    held, faces = set(map(tuple, cells)), []
    for cell in cells:
        for axis, side in np.ndindex(3, 2):
            ahead, first, second = np.roll(np.eye(3, dtype=int), -axis, axis=0)
            beyond = cell + (2 * side - 1) * ahead
            if tuple(beyond) not in held and beyond[2] < hull.boxes[2]:
                face = cell + side * ahead + [0 * first, first, first + second, second]
                faces.append(corner + step * face[:: 2 * side - 1])
    points = np.reshape(faces, (-1, 3))
    mesh = capytaine.Mesh(points, np.arange(len(points)).reshape(-1, 4))
    return mesh, corner + step * (cells + 0.5), step


def motions_of(hull):
    """(period, heading, motion) complex amplitudes at the centre of gravity."""
    (mesh, centres, step), centre = wetted_mesh(hull), np.array([0, 0, hull.gravity_m])
    mass = WATER * len(centres) * step.prod()
    inertia = mass * np.diag([1, 1, 1, *np.square(hull.radii_m)])
    x, y, _ = centres[centres[:, 2] > -step[2]].T
    lever = mass * GRAVITY * (centres[:, 2].mean() - hull.gravity_m)
    lifts = np.column_stack([1 + 0 * x, y, -x])
    own = len(x) * np.diag([0, step[1] ** 2 / 12, step[0] ** 2 / 12])
    stiffness = np.zeros((6, 6))
    stiffness[2:5, 2:5] = WATER * GRAVITY * step[:2].prod() * (lifts.T @ lifts + own) + np.diag(
        [0, lever, lever]
    )

    body = capytaine.FloatingBody(mesh, capytaine.rigid_body_dofs(rotation_center=centre))
    cases = {
        "period": PERIODS_S,
        "wave_direction": np.radians(HEADINGS_DEG),
        "radiating_dof": list(body.dofs),
        "rho": WATER,
    }
    solved = capytaine.BEMSolver().fill_dataset(
        xr.Dataset(coords=cases), body, hydrostatics=False, progress_bar=False
    )
    solved = solved.sel(radiating_dof=list(body.dofs), influenced_dof=list(body.dofs))
    motions = []
    for period_s in PERIODS_S:
        at, omega = solved.sel(period=period_s), 2 * np.pi / period_s
        masses = inertia + at["added_mass"].to_numpy()
        viscous = np.diag(2 * DAMPING * np.sqrt(np.abs(np.diag(stiffness) * np.diag(masses))))
        impedance = (
            stiffness
            - omega**2 * masses
            - 1j * omega * (at["radiation_damping"].to_numpy() + viscous)
        )
        forces = at["excitation_force"].transpose("influenced_dof", "wave_direction").to_numpy()
        motions.append(np.linalg.solve(impedance, forces).T)
    natural_s = 2 * np.pi * np.sqrt(np.diag(masses)[2:5] / np.diag(stiffness)[2:5])
    print(
        *hull.points, f"{mass / 1000:,.0f} t; heave, roll and pitch periods {natural_s.round(1)} s"
    )
    return np.array(motions)


def write_tables(hull):
    motions = motions_of(hull).reshape(-1, 6)
    for name, point in hull.points.items():
        arm = np.subtract(point, (0, 0, hull.gravity_m)) if point else np.zeros(3)
        shifts = np.abs(motions[:, :3] + np.cross(motions[:, 3:], arm))
        table = pd.DataFrame(
            np.hstack([shifts, np.degrees(np.abs(motions[:, 3:5]))]),
            pd.MultiIndex.from_product(
                [PERIODS_S, HEADINGS_DEG], names=["period_s", "heading_deg"]
            ),
            ["surge", "sway", "heave", "roll", "pitch"],
        )
        table.round(3).to_csv(Path(__file__).with_name(f"{name}.csv"))


for each in HULLS:
    write_tables(each)
