# Bussolati's 25-turbine farm under ERA5 weather at 41.0 N, 125.0 W. Keys left out have defaults.
name: Humboldt
site: {timezone: UTC-8, latitude: 41.0, longitude: -125.0}
weather: {file: weather.nc}
