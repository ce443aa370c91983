# Every key of the site, the campaign, the crew and a day's vessel, away from its default.
name: Site
site: {timezone: Europe/Oslo, latitude: 58, longitude: 4, distance_km: 30}
farm:
  layout: layout.csv
  turbine: iea_10MW
  turbine_types:
    small: {curves: curves.csv, rotor_diameter_m: 164, hub_height_m: 105}
wakes: {model: gauss, engine: auto, turbulence_intensity: 0.08, ranking_wind_speed: 9, direction_step_deg: 45,
        direction_std_deg: 3}
weather:
  file:
    - file: mast.csv
      wind_height_m: 60
      date_order: day-first
      duplicates: first
      columns: {date: Day of record, time: Clock, wind_u: East, wind_v: North}
      units: {wind_speed: knots, wind_direction: degrees}
    - file: buoy.xlsx
      sheet: Waves
      columns: {wave_height: Sea, peak_period: Swell}
      units: {wave_height: ft, peak_period: s}
  timezone: UTC
  profile: power
  shear_exponent: 0.1
  roughness_m: 0.001
  max_gap_hours: 2
  min_coverage: 0.8
campaign:
  hours_per_turbine: 20
  turbine_hours: {C1: 30}
  due_dates: {B1: "05-20"}
  shift_hours: 8
  season: ["05-01", "09-15"]
  window: ["07:00", "19:00"]
  shift_start: "08:30"
  days_off: [Sunday]
  blackout: ["05-17", "07-01 to 07-14"]
vessels:
  swath:
    max_wave_height: 1.9
    max_wind_speed: 13
    seats: 10
    speed_knots: 25
    day_rate: 6000
    fuel_cost_per_km: 7
    fuel_litres_per_hour: 350
    fuel_kg_per_litre: 0.85
    co2_kg_per_kg_fuel: 3.15
    seasickness: [[0, 0], [2, 0.1]]
    transfer: {wave_height: [[0, 1], [1.5, 0.9]]}
crew:
  technicians_per_turbine: 3
  wage_per_hour: 75
  seasickness: {0: 0, 1: 0.1, 2: 0.3}
  transfer:
    wave_height: [[0, 1], [1.2, 0.8]]
    peak_period: [[0, 0.5], [5.5, 1]]
    wind_speed: [[0, 1], [9, 0.7]]
strategies:
  - {name: first, set_size: 2}
  - name: limits
    vessel: swath
    set_size: 2
    go: non-binary
    sets: optimized
    wind_limits:
      - {start: "05-01", max_wind_speed: 5}
      - {start: "07-15", max_wind_speed: 9, while_done_under: 0.9}
    forecast_error: {wind_speed_pct: 20, wave_height_pct: 15, wind_direction_deg: 30}
  - {name: crewed, vessel: [swath, regular], set_size: 2, crew: cost-loss}
tasks: tasks.csv
dispatch: {vessel: swath, departure: "07:00", sensitivity_pct: [10]}
price: prices.parquet
currency: NOK
objective: cost
date_order: day-first
seed: 4
replications: 4
