# yaml-language-server: $schema=study.schema.json
# A wakeplan study. Paths are relative to this file, and any key can be left out.
#
#   wakeplan check study.yaml       says what it understands of the inputs
#   wakeplan hindcast study.yaml    compares the strategies over every year of the weather
#   wakeplan plan study.yaml --forecast forecast.csv --done done.csv
#
# The example weather is ERA5 off New York (Copernicus Climate Change Service, through WOMBAT).

name: My site

site:
  # timezone: America/New_York   # the crew's clock; set it if the weather is in UTC
  # latitude: 40.0               # where the farm is; set both if the weather is a grid
  # longitude: -72.5
  distance_km: 40                # from the port

farm:
  layout: layout.csv             # name,x,y in metres, or name,latitude,longitude; or FLORIS or windIO
  turbine: iea_15MW              # a FLORIS library name, or a FLORIS or windIO file

wakes:
  model: gauss                   # gauss | gch | a FLORIS input file
  turbulence_intensity: 0.06

weather:
  file: weather.csv              # ERA5, NDBC, Open-Meteo, NORA or any table; a list or glob merges
  # These settle what a file does not say itself:
  # wind_height_m: 10
  # timezone: UTC
  # units: {wind_speed: knots}
  # columns: {wind_speed: "Mast top", wave_height: "Sig. height"}

campaign:
  hours_per_turbine: 80          # of preventive work a year
  shift_hours: 10
  season: ["04-01", "10-31"]
  window: ["08:00", "20:00"]     # the weather must be inside the vessel's limits throughout
  # days_off: [Sunday]
  # blackout: ["07-04", "08-01 to 08-14"]
  # turbine_hours: {T07: 120}
  # due_dates: {T07: "06-30"}

vessels:                         # metres of significant wave height, and m/s at 10 m
  regular: {max_wave_height: 1.5, max_wind_speed: 15, seats: 12}
  novel: {max_wave_height: 2.0, max_wind_speed: 15, seats: 24}

# What is paid while the crew waits for a better day. Most vessels are on term charter and most
# technicians are salaried: then write campaign, season or year here, and objective: cost below.
hire: {vessels: day, crew: day}  # day: only on the days that they sail
# crew: {technicians: 10}        # on the payroll, and the most offshore at once

# start: "06-01" | best
# go: binary | non-binary | learned | foresight
# sets: sequential | optimized | worst | hourly
# crew: ignore | fixed | cost-loss
strategies:                      # savings are measured against the first
  - {name: as-today, vessel: regular, set_size: 5, go: binary, sets: sequential}
  - {name: calm-days, vessel: novel, set_size: 5, go: non-binary, sets: optimized}
  - {name: learned, vessel: novel, set_size: 5, go: learned, sets: hourly, finish_probability: 0.99}

price: 100                       # per MWh, or a file of time,price
currency: USD
objective: energy                # energy | cost: what the rules minimise
tasks: tasks.csv                 # for wakeplan dispatch
