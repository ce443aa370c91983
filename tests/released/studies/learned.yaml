name: Learned
site: {timezone: UTC+1}
farm: {layout: {rows: 2, columns: 3, spacing_diameters: 6}}
wakes: {direction_step_deg: 30}
weather: {file: weather.nc}
campaign: {hours_per_turbine: 25, season: ["05-01", "07-31"]}
replications: 3
strategies:
  - {name: first, set_size: 2}
  - {name: learned, set_size: 2, go: learned, vessel: novel}
  - {name: thrifty, set_size: 2, go: learned, sets: optimized, objective: cost, finish_probability: 0.8}
  - {name: crewed, set_size: 2, go: learned, crew: cost-loss, vessel: [novel, regular]}
