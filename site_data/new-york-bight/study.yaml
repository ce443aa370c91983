# Bussolati's 25-turbine farm under ERA5 weather at 40.0 N, 72.5 W. Keys left out have defaults.
name: New York Bight
site: {timezone: UTC-5, latitude: 40.0, longitude: -72.5}
weather: {file: weather.nc}
