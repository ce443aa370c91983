# Bussolati's 25-turbine farm under ERA5 weather at 40.0 N, 72.5 W. Keys left out have defaults.
name: New York Bight
site: {timezone: UTC-5, latitude: 40.0, longitude: -72.5}
weather: {file: weather.nc}
tasks: ../tasks.csv
strategies:
  - {name: case0, vessel: regular, go: binary, sets: sequential}
  - {name: case1, vessel: regular, go: binary, sets: optimized}
  - {name: case2, vessel: regular, go: binary, sets: worst}
  - {name: case3, vessel: novel, go: binary, sets: sequential}
  - {name: case4, vessel: novel, go: binary, sets: optimized}
  - {name: case5, vessel: novel, go: non-binary, sets: sequential}
  - {name: case6, vessel: novel, go: non-binary, sets: optimized}
  - {name: case7, vessel: novel, go: non-binary, sets: optimized, set_size: 6}
  - {name: learned, vessel: novel, go: learned, sets: hourly}
  - {name: foresight, vessel: novel, go: foresight}
  - {name: case0-fixed, vessel: regular, go: binary, sets: sequential, crew: fixed}
  - {name: case6-fixed, vessel: novel, go: non-binary, sets: optimized, crew: fixed}
  - {name: case0-cost-loss, vessel: regular, go: binary, sets: sequential, crew: cost-loss}
  - {name: case6-cost-loss, vessel: novel, go: non-binary, sets: optimized, crew: cost-loss}
