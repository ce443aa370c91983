# The New York Bight's farm, with a vessel on term charter and salaried technicians: both are paid
# from the first day of hire until the work is done. A waiting day costs 8,000 + 10 x 10 x 60 USD.
name: Term charter off New York
site: {timezone: UTC-5, latitude: 40.0, longitude: -72.5}
weather: {file: ../new-york-bight/weather.nc}
hire: {vessels: campaign, crew: campaign}
objective: cost
strategies:
  - {name: from-april, vessel: novel, go: binary}
  - {name: best-start, vessel: novel, go: binary, start: best}
  - {name: calm-days, vessel: novel, go: non-binary, sets: optimized}
  - {name: learned, vessel: novel, go: learned}
  - {name: foresight, vessel: novel, go: foresight}
