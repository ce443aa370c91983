name: Floating
farm: {layout: {rows: 2, columns: 2}}
weather: {file: weather.nc}
replications: 2
vessels: {tug: {day_rate: 30000, mobilisation_cost: 50000}}
lifetime:
  years: 2
  resample: false
  components: [{name: blade, failures_per_year: 0.4, corrective: {hours: 20, cost: 90000, technicians: 4}}]
  motions:
    deck: {limits: {heave: 0.35}, rao: rao.csv}
    hook: {limits: {sway_acceleration: 0.8}, draft_m: 9, heave_period_s: 8, roll_period_s: 12, damping: 0.3,
           height_m: 20}
  replacements:
    - name: tow
      technician_day_rate: 1500
      steps:
        - {name: unhook, hours: 6, vessels: [tug], max_wave_height: 2, max_wind_speed: 12, turbine: stops}
        - {name: tow, speed_knots: 3, vessels: [tug], motions: [deck]}
        - {name: mend, repair_factor: 1.2, min_window_hours: 8, motions: [hook], turbine: restarts}
