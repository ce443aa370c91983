# The case of Li et al. 2024, Tables 4 to 10.
# Assumed, since the paper has none: the grid, the rotor and its thrust, and two hours between draws.
name: Chartering for 50 turbines
site: {distance_km: 50}
farm:
  layout: {rows: 5, columns: 10, spacing_diameters: 7}
  turbine: {curves: ../turbines/3.6MW.csv, rotor_diameter_m: 107, hub_height_m: 77.5}
weather:
  drawn: {wind_speed: {shape: 2.43, scale: 8.58}, wave_height: {shape: 1.58, scale: 1.1}, step_hours: 2}
  wind_height_m: 21
  profile: power
  shear_exponent: 0.1
price: 150
currency: EUR

vessels:    # fuel per km is the paper's tonnes an hour, times its price, over the speed
  hlv:
    {speed_knots: 11, seats: 24, transfer_minutes: 40, stays_offshore: true, round_the_clock: true,
     max_wave_height: 2.8, max_wind_speed: 36.1, jack_hours: 3, max_lift_wind_speed: 15.3,
     mobilisation_days: 30, mobilisation_cost: 800000, day_rate: 110000, fuel_cost_per_km: 12.15,
     technician_cost_per_year: 100000}
  fsv:
    {speed_knots: 13.5, seats: 12, transfer_minutes: 40, stays_offshore: true, min_window_hours: 2,
     max_wave_height: 2, max_wind_speed: 25,
     mobilisation_days: 21, mobilisation_cost: 200000, day_rate: 10000, fuel_cost_per_km: 2.4,
     technician_cost_per_year: 10000}    # as printed; probably a misprint for 100,000
  ctv:
    {speed_knots: 24, seats: 12, teams: 4, transfer_minutes: 20,
     max_wave_height: 1.7, max_wind_speed: 25,
     mobilisation_days: 7, mobilisation_cost: 50000, day_rate: 2500, fuel_cost_per_km: 1.62,
     technician_cost_per_year: 60000}

lifetime:
  years: 15
  cycles: {}    # the defaults are the paper's
  compare_at: study
  fleet:        # the paper's optimum
    hlv: {tasks_per_vessel: 6}
    fsv: {tasks_per_vessel: 24}
    ctv: {owned: 1, tasks_per_vessel: 150}
  components:
    - name: rotor
      weibull: {shape: 3, scale_days: 3000}
      minor: {hours: 9, cost: 4000, vessel: ctv, technicians: 3}
      major: {hours: 18, cost: 15000, vessel: fsv, technicians: 6}
      preventive: {hours: 70, cost: 60000, vessel: hlv, technicians: 8}
      corrective: {hours: 100, cost: 185000, vessel: hlv, technicians: 8}
    - name: bearing
      weibull: {shape: 2, scale_days: 3750}
      minor: {hours: 6, cost: 1000, vessel: ctv, technicians: 3}
      major: {hours: 12, cost: 3750, vessel: fsv, technicians: 6}
      preventive: {hours: 50, cost: 15000, vessel: hlv, technicians: 8}
      corrective: {hours: 70, cost: 45000, vessel: hlv, technicians: 8}
    - name: gearbox
      weibull: {shape: 3, scale_days: 2400}
      minor: {hours: 8, cost: 5000, vessel: ctv, technicians: 3}
      major: {hours: 16, cost: 18750, vessel: fsv, technicians: 6}
      preventive: {hours: 70, cost: 75000, vessel: hlv, technicians: 8}
      corrective: {hours: 100, cost: 230000, vessel: hlv, technicians: 8}
    - name: generator
      weibull: {shape: 2, scale_days: 3300}
      minor: {hours: 7, cost: 1500, vessel: ctv, technicians: 3}
      major: {hours: 14, cost: 5000, vessel: fsv, technicians: 6}
      preventive: {hours: 60, cost: 20000, vessel: hlv, technicians: 8}
      corrective: {hours: 81, cost: 60000, vessel: hlv, technicians: 8}
