# The case of Dighe et al. 2024, Tables 1 to 6, at MarramWind's distance under Humboldt's weather.
# Assumed, since the paper has none: the grid, the price, the limits, seats and teams of sov and aht,
# the 12-hour windows, and that faults below the turbine let it run on. make_responses.py gives the hulls.
name: Replacements on 100 floating turbines
site: {timezone: UTC-8, distance_km: 96.83}
farm: {layout: {rows: 10, columns: 10, spacing_diameters: 8}}
weather: {file: ../humboldt/weather.nc}
currency: EUR
replications: 10

vessels:
  sov:
    {day_rate: 75000, mobilisation_cost: 225000, speed_knots: 11.2, max_wave_height: 3.5,
     max_wind_speed: 15, seats: 40, teams: 6, stays_offshore: true, round_the_clock: true}
  aht:
    {day_rate: 66000, mobilisation_cost: 530000, speed_knots: 19.3, max_wave_height: 3,
     max_wind_speed: 15, teams: 1, stays_offshore: true, round_the_clock: true, mobilisation_days: 1,
     charter_days: 10, extension_days: 2}
  lead-tug: {day_rate: 30000, mobilisation_cost: 200000}
  assist-tug: {day_rate: 30000, mobilisation_cost: 200000}
  anchor-tug: {day_rate: 55000, mobilisation_cost: 500000}    # Table 3's AHT with no crew boat
  small-tug: {day_rate: 20000, mobilisation_cost: 150000}
  onshore-crane: {day_rate: 25000, mobilisation_cost: 185000}
  sscv: {day_rate: 290000, mobilisation_cost: 325000}
  crane-platform: {day_rate: 80000, mobilisation_cost: 160000}

lifetime:
  years: 25
  fleet:
    sov: {held: 1}
    aht: {tasks_per_vessel: 10}
  wage_per_hour: 100    # 1,200 a shift of 12 hours
  motions:    # RMS limits C1 to C4
    lead-tug:
      rao: lead-tug.csv
      limits: &aboard {surge_acceleration: 1.3, sway_acceleration: 1.3, heave_acceleration: 1.9, roll: 6}
    assist-tug: {rao: assist-tug.csv, limits: *aboard}
    crane-vessel: {rao: crane-vessel.csv, limits: *aboard}    # at its transit draft throughout
    towed-nacelle:
      {rao: towed-nacelle.csv, limits: {surge_acceleration: 1.96, sway_acceleration: 1.96, roll: 5, pitch: 5}}
    lift: {rao: nacelle.csv, limits: {surge: 1.5, sway: 1.5, heave: 0.4}}    # as if the crane stood still
    deck: {rao: deck.csv, limits: {heave: 0.4}}

  replacements:
    # Table 2 lists two tugs and an anchor-handling tug; Table 4, two tugs and the crane throughout. All are hired.
    - name: tow-to-port
      steps:
        - {name: mobilise, hours: 25, vessels: &towing [lead-tug, assist-tug, anchor-tug, onshore-crane]}
        - &tug-transit
          {name: transit, speed_knots: 9.8, vessels: *towing, max_wave_height: 3, max_wind_speed: 12,
           motions: [assist-tug], motions_replace_waves: true}
        - &hook-up
          {name: couple, hours: 8, vessels: *towing, max_wave_height: 1.75, max_wind_speed: 15, motions: [lead-tug]}
        - {<<: *hook-up, name: disconnect, hours: 60, min_window_hours: 12}
        - &tow {<<: *tug-transit, name: tow to port, speed_knots: 4, motions: [lead-tug, towed-nacelle]}
        - {name: replace at the quay, hours: 9, repair_factor: 1, vessels: *towing}
        - *hook-up
        - {name: leave the quay, hours: 6, vessels: *towing}
        - {<<: *tow, name: tow to site}
        - {<<: *hook-up, name: reconnect, hours: 72, min_window_hours: 12}
        - {name: test run, hours: 4, vessels: *towing, turbine: restarts}
        - *tug-transit
        - {name: demobilise, hours: 25, vessels: *towing}
    - name: floating-to-floating
      steps:
        - {name: mobilise, hours: 28, vessels: [sscv]}
        - &sscv-transit
          {name: transit, speed_knots: 8, vessels: [sscv], max_wave_height: 4.5, max_wind_speed: 15,
           motions: [crane-vessel], motions_replace_waves: true}
        - &ballast
          {name: ballast, hours: 4, vessels: [sscv], max_wave_height: 3.5, max_wind_speed: 15, motions: [crane-vessel]}
        - {<<: *ballast, name: replace, hours: 0, repair_factor: 1.2, min_window_hours: 12, motions: [crane-vessel, lift]}
        - {name: test run, hours: 4, vessels: [sscv], turbine: restarts}
        - *sscv-transit
        - {name: demobilise, hours: 28, vessels: [sscv]}
    - name: self-hoisting crane
      steps:
        - {name: mobilise, hours: 28, vessels: &crane [small-tug, crane-platform]}
        - &crane-tow
          {name: tow, speed_knots: 6.8, vessels: *crane, max_wave_height: 3, max_wind_speed: 15,
           motions: [assist-tug], motions_replace_waves: true}
        - &couple {name: couple, hours: 1, vessels: *crane, max_wave_height: 2, max_wind_speed: 15}
        - &hoist {name: hoist the crane, hours: 3, vessels: *crane, max_wave_height: 3.5, max_wind_speed: 15}
        - {<<: *hoist, name: replace, hours: 0, repair_factor: 1.2, min_window_hours: 12, motions: [deck]}
        - {<<: *hoist, name: lower the crane}
        - {<<: *couple, name: decouple, turbine: restarts}
        - *crane-tow
        - {name: demobilise, hours: 28, vessels: *crane}

  components:    # a repair with no vessel follows the steps above
    - {name: generator replacement, failures_per_year: 0.009,
       corrective: {hours: 81, cost: 236500, technicians: 8}}
    - {name: generator major repair, failures_per_year: 0.03,
       corrective: {hours: 25, cost: 14340, vessel: sov, technicians: 3}}
    - {name: generator minor repair, failures_per_year: 0.546,
       corrective: {hours: 7, cost: 1000, vessel: sov, technicians: 2}}
    - {name: converter replacement, failures_per_year: 0.077,
       corrective: {hours: 57, cost: 55000, technicians: 4}}
    - {name: converter major repair, failures_per_year: 0.338,
       corrective: {hours: 14, cost: 7000, vessel: sov, technicians: 3}}
    - {name: converter minor repair, failures_per_year: 0.538,
       corrective: {hours: 7, cost: 1000, vessel: sov, technicians: 2}}
    - {name: main shaft replacement, failures_per_year: 0.009,
       corrective: {hours: 48, cost: 232000, technicians: 5}}
    - {name: main shaft major repair, failures_per_year: 0.026,
       corrective: {hours: 18, cost: 14000, vessel: sov, technicians: 3}}
    - {name: main shaft minor repair, failures_per_year: 0.231,
       corrective: {hours: 5, cost: 1000, vessel: sov, technicians: 2}}
    - {name: electrical replacement, failures_per_year: 0.002,
       corrective: {hours: 18, cost: 50000, technicians: 4}}
    - {name: electrical major repair, failures_per_year: 0.016,
       corrective: {hours: 14, cost: 5000, vessel: sov, technicians: 3}}
    - {name: electrical minor repair, failures_per_year: 0.358,
       corrective: {hours: 5, cost: 1000, vessel: sov, technicians: 2}}
    - {name: yaw replacement, failures_per_year: 0.001,
       corrective: {hours: 49, cost: 12500, technicians: 5}}
    - {name: yaw major repair, failures_per_year: 0.006,
       corrective: {hours: 20, cost: 3000, vessel: sov, technicians: 3}}
    - {name: yaw minor repair, failures_per_year: 0.162,
       corrective: {hours: 5, cost: 500, vessel: sov, technicians: 2}}
    - {name: pitch replacement, failures_per_year: 0.001,
       corrective: {hours: 25, cost: 14000, technicians: 4}}
    - {name: pitch major repair, failures_per_year: 0.179,
       corrective: {hours: 19, cost: 1900, vessel: sov, technicians: 3}}
    - {name: pitch minor repair, failures_per_year: 0.824,
       corrective: {hours: 9, cost: 500, vessel: sov, technicians: 2}}
    - {name: blades replacement, failures_per_year: 0.001,
       corrective: {hours: 288, cost: 445000, technicians: 21}}
    - {name: blades major repair, failures_per_year: 0.01,
       corrective: {hours: 21, cost: 43110, vessel: sov, technicians: 3}}
    - {name: blades minor repair, failures_per_year: 0.456,
       corrective: {hours: 9, cost: 5000, vessel: sov, technicians: 2}}
    - {name: ballast minor repair, failures_per_year: 0.01, failure_stops_turbine: false,
       corrective: {hours: 8, cost: 1000, vessel: sov, technicians: 2}}
    - {name: mooring replacement, failures_per_year: 0.013, failure_stops_turbine: false,
       corrective: {hours: 360, cost: 135000, vessel: aht, technicians: 10}}
    - {name: mooring major repair, failures_per_year: 0.015, failure_stops_turbine: false,
       corrective: {hours: 240, cost: 20000, vessel: aht, technicians: 10}}
    - {name: mooring minor repair, failures_per_year: 0.12, failure_stops_turbine: false,
       corrective: {hours: 40, cost: 1500, vessel: sov, technicians: 5}}
    - {name: anchor replacement, failures_per_year: 0.013, failure_stops_turbine: false,
       corrective: {hours: 360, cost: 512000, vessel: aht, technicians: 10}}
    - {name: anchor major repair, failures_per_year: 0.015, failure_stops_turbine: false,
       corrective: {hours: 240, cost: 75000, vessel: aht, technicians: 10}}
    - {name: array cable replacement, failures_per_year: 0.016, failure_stops_turbine: false,
       corrective: {hours: 360, cost: 220000, vessel: sov, technicians: 10}}
    - {name: array cable major repair, failures_per_year: 0.025, failure_stops_turbine: false,
       corrective: {hours: 240, cost: 30000, vessel: sov, technicians: 10}}
    - {name: buoyancy modules, failures_per_year: 0.033, failure_stops_turbine: false,
       corrective: {hours: 40, cost: 100000, vessel: sov, technicians: 5}}
    - {name: export cable major repair, failures_per_year: 0.02, failure_stops_turbine: false,
       corrective: {hours: 60, cost: 30000, vessel: sov, technicians: 5}}
    - {name: turbine service, every_days: 365,
       scheduled: {hours: 24, cost: 1500, vessel: sov, technicians: 3}}
    - {name: topside service, every_days: 365,
       scheduled: {hours: 24, cost: 600, vessel: sov, technicians: 4}}
    - {name: underwater service, every_days: 730,
       scheduled: {hours: 12, cost: 1000, vessel: sov, technicians: 10}}
