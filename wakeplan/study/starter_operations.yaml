# yaml-language-server: $schema=study.schema.json
# The same farm with a real year's work: several jobs a turbine, faults, and routed days.
#
#   wakeplan plan operations.yaml --forecast forecast.csv --orders orders.csv --done log.csv
#   wakeplan hindcast operations.yaml

name: My site, day by day

site:
  port: {x: -20000, y: 30000}    # in the layout's metres, or {latitude: ..., longitude: ...}
farm: {layout: layout.csv, turbine: iea_15MW}
weather: {file: weather.csv}

campaign:
  season: ["04-01", "10-31"]     # for routine work; faults and orders are served all year
  window: ["07:00", "19:00"]     # from port to port
  days_off: [Sunday]

work:
  - {name: service, hours: 60, technicians: 3, max_hub_wind: 18}
  - {name: inspection, hours: 4, due: "06-30"}
  - {name: reset, hours: 3, failures_per_year: 7.5}
  - {name: minor-repair, hours: 7.5, failures_per_year: 3, spares_cost: 1000}

# If your maintenance system's export has other headers, name them:
# orders: {columns: {order: "WO number", turbine: "Location", hours: "Est. duration"}}

vessels:
  Petrel: {max_wave_height: 1.5, seats: 12, speed_knots: 22}
  Gannet: {max_wave_height: 2.0, seats: 12, speed_knots: 24, unavailable: ["2011-06-09 to 2011-06-10"]}

hire: year
objective: cost
replications: 1                  # each draws other faults; more give steadier means

strategies:                      # plan takes the first learned one
  - {name: first-come, vessel: [Petrel, Gannet], set_size: 3, day: routed}
  - {name: learned, vessel: [Petrel, Gannet], set_size: 3, day: routed, go: learned}
