# 150 irregular turbines and three vessels, under the New York Bight's weather.
name: A large farm off New York
site: {timezone: UTC-5, latitude: 40.0, longitude: -72.5}
farm: {layout: layout.csv}
weather: {file: ../new-york-bight/weather.nc}
strategies:
  - {name: case0, vessel: [regular, regular, regular], set_size: 6, go: binary, sets: sequential}
  - {name: case6, vessel: [novel, novel, novel], set_size: 6, go: non-binary, sets: optimized}
  - {name: learned, vessel: [novel, novel, novel], set_size: 6, go: learned}
  - {name: foresight, vessel: [novel, novel, novel], set_size: 6, go: foresight}
