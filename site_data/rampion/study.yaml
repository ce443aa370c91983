# The sample case of Li, Ouelhadj et al., under the New York Bight's weather.
# From the paper: the farm's size, its types, its compatibility tables and its failure rates.
# Inferred from its results: the salary, and the total hours of preventive and of corrective work.
# Other costs are from Dinwoodie et al. 2015, or are assumed where marked. docs/sizing.md has the list.
name: Rampion
site: {timezone: UTC-5, distance_km: 16.9}
farm:
  layout: {rows: 4, columns: 29, spacing_diameters: 7}    # assumed
  turbine: {curves: ../turbines/3.45MW.csv, rotor_diameter_m: 112, hub_height_m: 84}
weather: {file: ../new-york-bight/weather.nc}
campaign: {window: ["07:00", "19:00"]}
price: 90
currency: GBP

vessels:    # Dinwoodie et al. 2015, as in WOMBAT 0.13.5, which has no fuel cost; seats are assumed
  ctv: {speed_knots: 20, max_wave_height: 1.5, max_wind_speed: 99, day_rate: 1750, transfer_minutes: 15,
        teams: 4, fuel_cost_per_km: 0}
  fsv: {speed_knots: 12, max_wave_height: 1.5, max_wind_speed: 99, day_rate: 9500, transfer_minutes: 30,
        stays_offshore: true, mobilisation_days: 21, charter_days: 28, extension_days: 0,
        fuel_cost_per_km: 0}
  hlv: {speed_knots: 11, max_wave_height: 2, max_wind_speed: 10, day_rate: 150000, transfer_minutes: 15,
        stays_offshore: true, round_the_clock: true, mobilisation_days: 60, mobilisation_cost: 500000,
        charter_days: 30, extension_days: 0, fuel_cost_per_km: 0}
  helicopter: {speed_knots: 130, seats: 5, max_wave_height: 6, max_wind_speed: 20, day_rate: 5500}    # assumed
  daughter: {speed_knots: 16, seats: 6, max_wave_height: 1.5, day_rate: 1000, fuel_cost_per_km: 0}    # assumed

sizing:
  turbines_per_substation: 116
  array_cable_km_per_turbine: 1.207
  downtime_cost_per_hour: 310.5    # 3.45 MW at the price, as the paper has it
  mother_ship: {fixed_cost: 7000000, berths: 4}    # assumed
  staff:
    turbine: {salary: 48000, training: [basic offshore safety, working at height]}
    foundation: {salary: 48000, training: [basic offshore safety, underwater work]}
    electrical: {salary: 48000, training: [basic offshore safety, high voltage]}
    offshore turbine:
      {salary: 48000, offshore: true, training: [basic offshore safety, working at height, living offshore]}
  vessels:
    ctv: {facilities: [pontoon berth]}
    fsv: {basis: charter, preparation_hours: 504, facilities: [quay berth, parts store]}    # the crane vessel
    hlv: {basis: charter, preparation_hours: 1440, facilities: [heavy-lift quay, laydown area]}    # the jack-up
    helicopter: {facilities: [helipad, fuel pumps]}
    daughter: {daughter_ship: true}
  # Hours are Dinwoodie's for turbines, and assumed for the rest. To give the paper's 530 and 4,529 hours
  # of crew vessels, all services are made 0.0726 times as frequent, and their repairs 1.193 times as long.
  categories:
    - {name: turbine service, kind: preventive, per_year: 0.0726, hours: 60, technicians: 3,
       staff: [turbine, offshore turbine], vessels: [ctv, daughter]}
    - {name: substation service, kind: preventive, unit: substation, per_year: 0.0726, hours: 60, technicians: 3,
       staff: electrical, vessels: ctv}
    - {name: foundation service, kind: preventive, per_year: 0.01452, hours: 8, technicians: 3,
       staff: foundation, vessels: ctv}
    - {name: cable service, kind: preventive, unit: cable, per_year: 0.0726, hours: 60, technicians: 3,
       staff: electrical, vessels: ctv}
    - {name: turbine repair, per_year: 4.275, hours: 8.95, technicians: 2,
       staff: [turbine, offshore turbine], vessels: [ctv, helicopter, daughter],
       levels: [{per_year: 1.92, probability: 0.25},
                {per_year: 4.275, probability: 0.5},
                {per_year: 7.125, probability: 0.25}]}
    - {name: minor replacement, per_year: 0.04, hours: 26, technicians: 4,
       staff: [turbine, offshore turbine], vessels: fsv,
       levels: [{per_year: 0.02, probability: 0.15},
                {per_year: 0.04, probability: 0.7},
                {per_year: 0.12, probability: 0.15}]}
    - {name: major replacement, per_year: 0.08, hours: 52, technicians: 5,
       staff: [turbine, offshore turbine], vessels: hlv,
       levels: [{per_year: 0.03, probability: 0.15},
                {per_year: 0.08, probability: 0.7},
                {per_year: 0.24, probability: 0.15}]}
    - {name: substation repair, unit: substation, per_year: 2.25, hours: 26.25, technicians: 3,
       staff: electrical, vessels: [ctv, helicopter],
       levels: [{per_year: 1.008, probability: 0.25},
                {per_year: 2.25, probability: 0.5},
                {per_year: 3.75, probability: 0.25}]}
    - {name: cable repair, unit: cable, per_year: 0.32, hours: 62, technicians: 3, staff: electrical, vessels: ctv,
       levels: [{per_year: 0.11, probability: 0.25},
                {per_year: 0.32, probability: 0.5},
                {per_year: 0.96, probability: 0.25}]}
