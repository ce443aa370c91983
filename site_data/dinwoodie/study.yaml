# The base case of Dinwoodie et al. 2015, under the New York Bight's weather, for size and lifetime.
# Assumed: the grid, the turbine's curves, and the technicians per task.
name: Dinwoodie base case
site: {timezone: UTC-5, distance_km: 50}
farm:
  layout: {rows: 8, columns: 10, spacing_diameters: 7}
  turbine: {curves: ../turbines/3MW.csv, rotor_diameter_m: 90, hub_height_m: 80}
weather: {file: ../new-york-bight/weather.nc}
campaign: {window: ["07:00", "19:00"]}
price: 90
currency: GBP
replications: 10

vessels:    # Dinwoodie et al. 2015, as in WOMBAT 0.13.5, which has no fuel cost; seats are assumed
  ctv: {speed_knots: 20, max_wave_height: 1.5, max_wind_speed: 99, day_rate: 1750, transfer_minutes: 15,
        teams: 4, fuel_cost_per_km: 0}
  fsv: {speed_knots: 12, max_wave_height: 1.5, max_wind_speed: 99, day_rate: 9500, transfer_minutes: 30,
        stays_offshore: true, mobilisation_days: 21, charter_days: 28, extension_days: 0,
        fuel_cost_per_km: 0}
  hlv: {speed_knots: 11, max_wave_height: 2, max_wind_speed: 10, day_rate: 150000, transfer_minutes: 15,
        stays_offshore: true, round_the_clock: true, mobilisation_days: 60, mobilisation_cost: 500000,
        charter_days: 30, extension_days: 0, fuel_cost_per_km: 0}

sizing:
  staff:
    turbine: {salary: 80000, training: [basic offshore safety, working at height]}
  vessels:
    ctv: {facilities: [pontoon berth]}
    fsv: {basis: charter, preparation_hours: 504, facilities: [quay berth]}
    hlv: {basis: charter, preparation_hours: 1440, facilities: [heavy-lift quay]}
  categories:
    - {name: annual service, kind: preventive, per_year: 1, hours: 60, spares_cost: 18500,
       technicians: 3, staff: turbine, vessels: ctv}
    - {name: manual reset, per_year: 7.5, hours: 3, spares_cost: 0,
       technicians: 2, staff: turbine, vessels: ctv}
    - {name: minor repair, per_year: 3, hours: 7.5, spares_cost: 1000,
       technicians: 2, staff: turbine, vessels: ctv}
    - {name: medium repair, per_year: 0.275, hours: 22, spares_cost: 18500,
       technicians: 3, staff: turbine, vessels: ctv}
    - {name: major repair, per_year: 0.04, hours: 26, spares_cost: 73500,
       technicians: 4, staff: turbine, vessels: fsv}
    - {name: major replacement, per_year: 0.08, hours: 52, spares_cost: 334500,
       technicians: 5, staff: turbine, vessels: hlv}

lifetime:
  years: 10
  shift: ["07:00", "19:00"]
  staff: {turbine: {count: 20, salary: 80000}}
  fleet:
    ctv: {held: 3}
    fsv: {tasks_per_vessel: 1000}    # one at a time, ordered as soon as a task waits
    hlv: {tasks_per_vessel: 1000}
  components:
    - {name: annual service, every_days: 365,
       scheduled: {hours: 60, cost: 18500, vessel: ctv, technicians: 3}}
    - {name: manual reset, failures_per_year: 7.5,
       corrective: {hours: 3, cost: 0, vessel: ctv, technicians: 2}}
    - {name: minor repair, failures_per_year: 3,
       corrective: {hours: 7.5, cost: 1000, vessel: ctv, technicians: 2}}
    - {name: medium repair, failures_per_year: 0.275,
       corrective: {hours: 22, cost: 18500, vessel: ctv, technicians: 3}}
    - {name: major repair, failures_per_year: 0.04,
       corrective: {hours: 26, cost: 73500, vessel: fsv, technicians: 4}}
    - {name: major replacement, failures_per_year: 0.08,
       corrective: {hours: 52, cost: 334500, vessel: hlv, technicians: 5}}
