"""PyWake and foxes on the same cases, each with its Gaussian model and a 3x3 rotor grid.

They are not dependencies of wakeplan: pip install py_wake foxes
"""

import numpy as np
import pandas as pd

from wakeplan.site.turbine_files import load_turbine

TURBINE = load_turbine("iea_15MW")
SPEEDS, POWER_KW, THRUST = TURBINE.wind_speed, TURBINE.power_kw, TURBINE.thrust_coefficient


def pywake_solver(x, y):
    from py_wake.deficit_models import NiayifarGaussianDeficit
    from py_wake.rotor_avg_models import GridRotorAvg
    from py_wake.site import UniformSite
    from py_wake.superposition_models import SquaredSum
    from py_wake.turbulence_models import CrespoHernandez
    from py_wake.wind_farm_models import PropagateDownwind
    from py_wake.wind_turbines import WindTurbine
    from py_wake.wind_turbines.power_ct_functions import PowerCtFunctionList, PowerCtTabular

    curves = [
        PowerCtTabular([0, 100], [0, 0], "kW", [0, 0]),
        PowerCtTabular(SPEEDS, POWER_KW, "kW", THRUST),
    ]
    turbine = WindTurbine(
        "iea_15MW",
        TURBINE.rotor_diameter_m,
        TURBINE.hub_height_m,
        PowerCtFunctionList("operating", curves, default_value=1),
    )
    points = GridRotorAvg(np.repeat([-0.5, 0, 0.5], 3), np.tile([-0.5, 0, 0.5], 3))
    model = PropagateDownwind(
        UniformSite(ti=0.06),
        turbine,
        NiayifarGaussianDeficit(rotorAvgModel=points),
        superpositionModel=SquaredSum(),
        turbulenceModel=CrespoHernandez(),
    )

    def solve(direction, stopped):
        speed = np.full(len(direction), 10.59)
        result = model(
            x,
            y,
            wd=direction,
            ws=speed,
            time=True,
            operating=1 - stopped.T,
            return_simulationResult=False,
        )
        return result[2].sum(axis=0).ravel() / 1e6

    return solve


def foxes_solver(x, y):
    import foxes
    import foxes.variables as variables

    curves = pd.DataFrame({"ws": SPEEDS, "P": POWER_KW, "ct": THRUST})

    def solve(direction, stopped):
        book = foxes.ModelBook()
        book.turbine_types["iea"] = foxes.models.turbine_types.PCtFile(
            curves, D=TURBINE.rotor_diameter_m, H=TURBINE.hub_height_m
        )
        book.turbine_models["stop"] = foxes.models.turbine_models.SetFarmVars()
        for name in (variables.P, variables.CT):
            book.turbine_models["stop"].add_var(name, np.where(stopped, 0.0, np.nan))
        farm = foxes.WindFarm()
        for place in zip(x, y, strict=True):
            farm.add_turbine(foxes.Turbine(np.array(place), ["iea", "stop"]), verbosity=0)
        states = foxes.input.states.StatesTable(
            pd.DataFrame({variables.WD: direction}),
            [variables.WS, variables.WD, variables.TI, variables.RHO],
            fixed_vars={variables.WS: 10.59, variables.TI: 0.06, variables.RHO: 1.225},
        )
        wakes = ["Bastankhah2016_quadratic_k0_0004_k1_038", "CrespoHernandez_max_k0_0004_k1_038"]
        algorithm = foxes.algorithms.Downwind(
            farm,
            states,
            wakes,
            rotor_model="grid9",
            partial_wakes="rotor_points",
            mbook=book,
            verbosity=0,
        )
        with foxes.Engine.new("single", verbosity=0):
            return algorithm.calc_farm()[variables.P].sum("turbine").to_numpy() / 1000

    return solve
