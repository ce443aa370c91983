# errors.yaml, with the growth of error that its preset had in 0.2.0 written out.
name: Forecast errors
farm: {layout: {rows: 2, columns: 3, spacing_diameters: 6}}
wakes: {direction_step_deg: 30}
weather: {file: sea.nc}
campaign: {hours_per_turbine: 25, season: ["05-01", "06-30"]}
replications: 2
strategies:
  - {name: morning, set_size: 2, forecast_error: {}}
  - {name: measured, set_size: 2, go: non-binary, forecast_error: {preset: measured, growth_pct_per_day: 20}}
  - {name: evening, set_size: 2, go: learned, forecast_error: {preset: measured, days_ahead: 3, decided: evening-before, growth_pct_per_day: 20}}
  - name: own-errors
    set_size: 2
    go: learned
    crew: fixed
    forecast_error: {wind_speed_ms: 1, wave_height_m: 0.3, wind_correlation_hours: 5, wave_correlation_hours: 8,
                     growth_pct_per_day: 40, days_ahead: 2, decided: evening-before, wrong_go: called-off}
