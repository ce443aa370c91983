name: Sizing
farm: {layout: {rows: 3, columns: 4}}
weather: {file: weather.nc}
replications: 2
vessels: {crane: {day_rate: 9000, stays_offshore: true}, daughter: {day_rate: 900, seats: 6}}
lifetime: {years: 1}
sizing:
  turbines_per_substation: 12
  array_cable_km_per_turbine: 2
  spot_premium: 3
  gap_pct: 0
  time_limit_s: 60
  mother_ship: {fixed_cost: 5000000, berths: 2, distance_km: 3}
  staff:
    fitter: {salary: 70000, hours_per_day: 10, days_per_year: 200, most: 40, training: [heights]}
    resident: {salary: 95000, offshore: true}
  vessels:
    regular: {basis: year, owned: 1, most: 5, facilities: [pontoon]}
    crane: {basis: charter, preparation_hours: 100, fixed_cost: 250000, cost_per_hour: 300, working_days: 20}
    daughter: {daughter_ship: true}
  categories:
    - {name: service, kind: preventive, per_year: 1, hours: 40, technicians: 3, spares_cost: 5000,
       staff: [fitter, resident], vessels: [regular, daughter]}
    - {name: repair, hours: 9, logistics_hours: 4, staff: fitter, vessels: regular,
       levels: [{per_year: 2, probability: 0.7}, {per_year: 9, probability: 0.3}]}
    - {name: cable, unit: cable, per_year: 0.5, hours: 50, staff: fitter, vessels: crane}
