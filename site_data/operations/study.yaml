# A year's real work on 80 turbines off New York: service, an inspection, and faults that share the
# boats. The faults are the three small ones of Dinwoodie et al. 2015, "Reference Cases for
# Verification of Operation and Maintenance Simulation Models for Offshore Wind Farms".
name: Operations off New York
site: {timezone: UTC-5, latitude: 40.0, longitude: -72.5}
farm:
  layout: {rows: 8, columns: 10}
  turbine: iea_10MW
weather:
  file: ../new-york-bight/weather.nc
work:
  - {name: service, hours: 60, technicians: 3, spares_cost: 18500}
  - {name: inspection, hours: 4, due: "06-30"}
  - {name: reset, hours: 3, failures_per_year: 7.5}
  - {name: minor-repair, hours: 7.5, failures_per_year: 3, spares_cost: 1000}
  - {name: medium-repair, hours: 22, technicians: 3, failures_per_year: 0.275, spares_cost: 18500}
hire: year
objective: cost
replications: 1    # 31 years hold about 27,000 faults
strategies:
  - {name: first-come-fixed, vessel: [regular, regular, regular], set_size: 4}
  - {name: first-come-routed, vessel: [regular, regular, regular], set_size: 4, day: routed}
  - {name: learned-routed, vessel: [regular, regular, regular], set_size: 4, day: routed, go: learned}
