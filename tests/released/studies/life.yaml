name: Life
site: {distance_km: 25}
farm: {layout: {rows: 2, columns: 3, spacing_diameters: 6}}
weather: {file: weather.nc}
replications: 2
vessels:
  boat: {teams: 2, transfer_minutes: 15, min_window_hours: 2, technician_cost_per_year: 5000,
         mobilisation_days: 2, charter_days: 10, extension_days: 5}
  hotel: {stays_offshore: true, round_the_clock: true, max_wave_height: 2.5, day_rate: 20000}
  jack: {stays_offshore: true, round_the_clock: true, jack_hours: 3, max_lift_wind_speed: 10,
         max_wave_height: 2, day_rate: 90000, mobilisation_days: 10, mobilisation_cost: 100000,
         charter_days: 5, extension_days: 0, late_factor: 1.5}
lifetime:
  years: 2
  resample: true
  shift: ["07:00", "19:00"]
  fixed_cost_per_year: 50000
  logged_replications: 2
  search_steps: 4
  cycles: {minor_from: 0.6, major_from: 0.8, preventive_from: 0.9, minor_age_cut: 0.25, major_age_cut: 0.6,
           check_days: 20, allowed_days: 15, penalty_per_day: 1000}
  fleet:
    boat: {owned: 1, tasks_per_vessel: 3, least_tasks: 2}
    hotel: {held: 1}
    jack: {tasks_per_vessel: 2}
  components:
    - name: gearbox
      weibull: {shape: 3, scale_days: 900}
      corrective: {hours: 30, cost: 200000, vessel: jack, technicians: 6}
      preventive: {hours: 20, cost: 150000, vessel: jack}
      major: {hours: 12, cost: 20000, vessel: hotel}
      minor: {hours: 5, cost: 3000, vessel: boat}
    - {name: sensor, failures_per_year: 0.5, failure_stops_turbine: false, corrective: {hours: 3, vessel: boat}}
    - {name: service, every_days: 365, scheduled: {hours: 16, cost: 5000, vessel: boat}}
