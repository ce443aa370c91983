name: Sizing at a given price of downtime
farm: {layout: {rows: 2, columns: 2}}
sizing:
  downtime_cost_per_hour: 400
  staff: {fitter: {salary: 70000}}
  vessels: {regular: {working_days: 200}}
  categories: [{name: repair, per_year: 4, hours: 9, staff: fitter, vessels: regular}]
