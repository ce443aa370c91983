# A year at a site of 20 turbines, for wakeplan review. No public log of offshore work is known, so
# make_history.py made orders.csv and log.csv from a hindcast of first come, on wrong forecasts.
name: A year at a small site off New York
site: {timezone: UTC-5, latitude: 40.0, longitude: -72.5}
farm:
  layout: {rows: 4, columns: 5}
  turbine: iea_10MW
weather:
  file: ../new-york-bight/weather.nc
# The faults are the three small ones of Dinwoodie et al. 2015, "Reference Cases for Verification of
# Operation and Maintenance Simulation Models for Offshore Wind Farms".
work:
  - {name: service, hours: 60, technicians: 3, spares_cost: 18500}
  - {name: reset, hours: 3, failures_per_year: 7.5}
  - {name: minor-repair, hours: 7.5, failures_per_year: 3, spares_cost: 1000}
  - {name: medium-repair, hours: 22, technicians: 3, failures_per_year: 0.275, spares_cost: 18500}
hire: year
objective: cost
replications: 1
strategies:
  - {name: learned, vessel: regular, set_size: 4, day: routed, go: learned}
