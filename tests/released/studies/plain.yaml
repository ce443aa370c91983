# The reference cases' rules, with few keys.
name: Plain
farm: {layout: {rows: 2, columns: 3, spacing_diameters: 6}}
wakes: {direction_step_deg: 30}
weather: {file: weather.nc}
campaign: {hours_per_turbine: 25}
tasks: stopped.csv
strategies:
  - {name: first, set_size: 2}
  - {name: ranked, set_size: 2, sets: optimized}
  - {name: worst, set_size: 2, sets: worst, vessel: novel}
  - {name: calm, set_size: 2, go: non-binary, sets: optimized, vessel: novel}
  - {name: hourly, set_size: 2, sets: hourly, vessel: [regular, novel]}
  - {name: foresight, set_size: 2, go: foresight, vessel: novel}
  - {name: fixed, set_size: 2, crew: fixed}
  - {name: cost-loss, set_size: 2, crew: cost-loss}
