# What should the farm of the operations example hold? It has three boats for 1.5 m waves, by day.
name: What to hold off New York
site:
  timezone: UTC-5
  latitude: 40.0
  longitude: -72.5
  shifts: {day: ["08:00", "20:00"], night: ["20:00", "08:00"]}
farm:
  layout: {rows: 8, columns: 10}
  turbine: iea_10MW
weather:
  file: ../new-york-bight/weather.nc
# The faults are the three small ones of Dinwoodie et al. 2015, "Reference Cases for Verification of
# Operation and Maintenance Simulation Models for Offshore Wind Farms".
work:
  - {name: service, hours: 60, technicians: 3, spares_cost: 18500}
  - {name: inspection, hours: 4, due: "06-30"}
  - {name: reset, hours: 3, failures_per_year: 7.5}
  - {name: minor-repair, hours: 7.5, failures_per_year: 3, spares_cost: 1000}
  - {name: medium-repair, hours: 22, technicians: 3, failures_per_year: 0.275, spares_cost: 18500}
vessels:
  # Assumed: a boat for 2 m waves costs half as much again as a regular one, and carries six teams.
  # No boat costs more a day for working nights, and teams step across as well in the dark.
  swath: {max_wave_height: 2, seats: 24, teams: 6, day_rate: 12000}
crew: {technicians: 36}
hire: year
objective: cost
replications: 1    # 31 years hold about 27,000 faults
strategies:
  - {name: learned, vessel: [regular, regular, regular], set_size: 4, day: routed, go: learned}
sizing:
  options:
    vessels: {regular: [0, 3], swath: [0, 2]}
    technicians: [12, 28]
    shifts: [[day], [day, night]]
  # A warranty makes the search take longer, as more options must be judged:
  # availability: {at_least: 0.96, in_years: 0.9}
