# A forecast whose files need keys of their own.
name: Ensemble
farm: {layout: {rows: 2, columns: 3, spacing_diameters: 6}}
weather: {file: weather.nc}
forecast:
  wind_height_m: 80
  date_order: day-first
  units: {wind_speed: knots}
  columns: {wind_speed: Mast, wind_direction: Vane}
campaign: {hours_per_turbine: 25, season: ["05-01", "06-15"]}
strategies: [{name: today, set_size: 2}]
