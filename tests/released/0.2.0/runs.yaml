# Each runs in a copy of studies/, and writes to out/. records/NAME/ holds what it wrote.
routed: hindcast routed.yaml --out out --jobs 2
fixed: hindcast fixed.yaml --out out --no-report --jobs 1
crew-risk: hindcast risk.yaml --out out --no-report --jobs 1
forecast-errors: hindcast errors.yaml --out out --no-report --jobs 1
# Its record is what 0.2.0 gave for errors.yaml, which a study with its own growth must still give.
forecast-errors-own-growth: hindcast errors-own-growth.yaml --out out --no-report --jobs 1
forecast-errors-faults: hindcast errors-faults.yaml --out out --no-report --jobs 1
forecast-archive: hindcast archive.yaml --out out --no-report --jobs 1
hire: hindcast hire.yaml --out out --no-report --jobs 1
night: hindcast night.yaml --out out --no-report --jobs 1
winter: hindcast winter.yaml --out out --no-report --jobs 1
grid: hindcast grid.yaml --out out --no-report --jobs 1
cached: hindcast cached.yaml --out out --no-report --cache stored-0.2.0/cache --jobs 1
sweep-hire: >-
  hindcast night.yaml --out out --no-report --jobs 2
  --vary hire.vessels=day,campaign --vary strategies.binary.vessel=novel+novel
own-rule: python programs/own_rule.py
own-rule-faults: python programs/own_rule_faults.py
dispatch-grid: dispatch grid.yaml --sensitivity 0 --out out --no-report --jobs 1
rank-cached: rank cached.yaml --top 2 --out out/rankings.csv
rank-cached-searched: rank cached-searched.yaml --top 1 --out out/rankings.csv

plan-campaign: plan campaign.yaml --forecast week.csv --done log.csv --out out --no-report
plan-campaign-orders: >-
  plan campaign.yaml --forecast week.csv --orders orders.csv --done log.csv --out out --no-report
plan-campaign-ensemble: plan campaign.yaml --forecast week-ensemble.csv --out out --no-report
plan-campaign-season-end: plan campaign.yaml --forecast week-season-end.csv --out out --no-report
plan-routed: plan routed.yaml --forecast week.csv --orders orders-work.csv --done log-work.csv --out out
plan-routed-ensemble: >-
  plan routed.yaml --forecast week-ensemble.csv --orders orders.csv --out out --no-report
plan-routed-season-end: >-
  plan routed.yaml --forecast week-season-end.csv --orders orders-season-end.csv
  --done log-season-end.csv --out out --no-report
plan-task-list: plan fixed.yaml --forecast week.csv --orders orders-tasks.csv --out out --no-report
plan-export: plan export.yaml --forecast tables.xlsx --orders orders-export.csv --out out --no-report
plan-from-visits: >-
  plan cached.yaml --forecast week-2002.csv --done stored-0.2.0/results/visits.csv --out out --no-report
plan-from-visits-so-far: >-
  plan cached.yaml --forecast week-2002.csv --done stored-0.2.0/visits-so-far.csv --out out --no-report
plan-from-plan: >-
  plan routed.yaml --forecast week.csv --orders orders-work.csv --done stored-0.2.0/plan/visits.csv
  --out out --no-report
plan-new-year: plan winter.yaml --forecast week-new-year.csv --out out --no-report
plan-night: plan night.yaml --forecast week.csv --strategy routed --out out --no-report
plan-hire: plan hire.yaml --forecast week.csv --out out --no-report
plan-hire-begun: plan hire.yaml --forecast week.csv --done log.csv --out out --no-report
plan-station: plan station.yaml --forecast stations-forecast.nc --out out --no-report
plan-frames: python programs/plan_frames.py

lifetime-network: lifetime network.yaml --out out --no-report --jobs 2
lifetime-berths: lifetime berths.yaml --out out --no-report --jobs 1
lifetime-drawn: lifetime drawn.yaml --out out --no-report --jobs 1
lifetime-strategies: lifetime life-strategies.yaml --out out --no-report --jobs 1
lifetime-work: lifetime life-work.yaml --out out --no-report --jobs 1
lifetime-work-fleet: lifetime life-work.yaml --fleet stored-0.2.0/fleet.csv --out out --no-report --jobs 1
charter-network: charter network.yaml --out out --no-report --jobs 1
size-work: size life-work.yaml --out out --no-report --jobs 1

audit: python programs/audit.py
arrays: python programs/arrays.py
read-weather: python programs/read_weather.py
typed: python programs/typed.py
