# docs/columns.md is made from this, and Datasets take their units from it.

# What one row of each table is.
tables:
  hindcast.summary: strategy, as means per year
  hindcast.years: strategy and year, as means over the replications
  hindcast.schedule: span in which the same turbines stand still, in the first replication
  hindcast.trips: trip of the first replication
  hindcast.visits: job of a stay, in the first replication
  hindcast.stops: standstill or derating of a job, in the first replication
  hindcast.manifest: technician on a trip, in the first replication; with a roster
  hindcast.hire: strategy
  hindcast.work: strategy and kind of work, as means per year; with several kinds or faults
  hindcast.wind_limits: date; for `learned` on a plain campaign
  hindcast.certainty: chance of finishing; likewise
  sweep.sweep: case and strategy, after a column for each key that is varied
  plan.plan: day
  plan.alerts: alert
  plan.trips: trip
  plan.visits: job of a stay
  plan.stops: standstill or derating of a job
  plan.manifest: technician on a trip; with a roster
  plan.earlier_trips: trip of an earlier plan that is over; with `previous`
  plan.earlier_visits: job of a stay on those trips, unless the log overrules it
  plan.jobs: job
  plan.pin_costs: pin
  plan.conditions: hour of the forecast
  rank.rankings: listed set and direction
  check.workable: vessel and month
  check.swing: month
  check.turbines: turbine
  check.weather: hour
  dispatch.summary: policy, as sums over all tasks
  dispatch.gains: policy, with the cost-loss rule for a fixed crew too
  dispatch.sensitivity: change of the weather and policy
  dispatch.decisions: task and day on which it was weighed
  lifetime.summary: strategy, as means per year
  lifetime.replications: life, as means per year
  lifetime.years: year of the life, as a mean over the lives
  lifetime.months: calendar month, as a mean
  lifetime.components: component and action, as means per year
  lifetime.vessels: vessel type, as means per year
  lifetime.events: event of the logged lives
  lifetime.cycles: "cycle of each life, with a column `chartered: TYPE` for the charters of each type"
  lifetime.queues: resource or type of staff that was waited for, as means per year
  lifetime.waits: step of a replacement and month
  lifetime.durations: month in which a replacement begins
  lifetime.access: step of a replacement
  lifetime.planned: cost of a sized fleet, per year
  charter.summary: the winner and the study's own thresholds, with a column of tasks per vessel for each type
  charter.policies: other thresholds, likewise
  charter.search: step of the search, likewise
  charter.sensitivity: scaled input
  charter.plateau: vessel type
  size.summary: "plan, per year, with columns `staff: TYPE` and `vessel: TYPE` for the numbers held; with `sizing.options`, the choice, today's and each rival"
  size.sensitivity: changed input, likewise
  size.fleet: vessel type
  size.staff: type of technician
  size.needs: facility or course
  size.categories: category of work, per year
  size.options: "option that a search tried, after a column for each type of vessel; with `sizing.options`"
  size.steps: change of one vessel, team or shift to the chosen option; likewise
  size.skipped: option that can't do the work; likewise
  review.summary: "`as-done`, `planner` and `hindsight`, as sums over the dates reviewed"
  review.worst_days: date on which the site lost most beside the planner, up to ten
  review.breaches: trip or visit of the log that breaks a limit of the study
  review.days: plan and date
  review.jobs: plan and job
  review.trips: plan and trip
  review.visits: plan and job of a stay
  audit: breach

# "unit; meaning", with - for no unit. A name after a table or a command holds only there.
columns:
  accepted: -; whether the search moved there
  access: -; `weather` for the weather's limits alone, or `motions`
  action: -; `corrective`, `preventive`, `major`, `minor` or `scheduled`
  added_trip_cost: money; of the day's trips, less what their vessels and people are paid anyway
  aep_mwh: MWh; the year's production with wakes, and every turbine running
  aep_net_mwh: MWh; `aep_mwh` less `lost_mwh`
  aep_no_wakes_mwh: MWh; the year's production were there no wakes
  after: -; the order that must be finished first
  alpha: share; the factor on the wave limit for forecasts that err
  attempts: count; trips, with a repeat of each by its chance of failing
  availability_chance: share; the chance that a year reaches `sizing.availability.at_least`
  availability_p50: share; the `time_availability` that half of the simulated years reach
  availability_p90: share; the `time_availability` that nine simulated years in ten reach
  baseline: -; the strategy that savings are measured against
  basis: -; `year` if held, or `charter` if counted in charter periods
  because_of: -; the type of vessel or technician that needs it
  berth: -; the vessel's place in the strategy's list, from 0
  break_even_per_day: money; the cost of a waiting day at which the saving is gone
  campaign_days: days; from the start until the work is done, or the season ends
  category: -; of work
  lifetime.category: -; of the cost
  size.steps.change: -; to the chosen option, in words
  charter_cost: money; day rates and late returns
  chartered_hours: h; that are paid for
  chosen: -; whether the search chose this option
  cleared_at: time; when a fault that needs no visit is cleared from shore
  co2_failed_t: t; CO2 of the trips that failed
  co2_t: t; CO2 of the trips
  complete: -; whether the routine work was finished in every replication
  component: -; its name in the study
  cost: money; of the trips, in day rates, fuel and wages
  plan.pin_costs.cost: money or MWh; what the pin adds to the expected cost, in the objective's unit
  dispatch.cost: money; of first attempts, with their spares
  lifetime.events.cost: money; of the event
  lifetime.planned.cost: -; which cost the row gives
  cost_of_waiting: money or MWh; what keeping the job off its planned day would add to the expected cost
  cost_k_per_mw: thousand money/MW; `total_cost` over the farm's rated power
  cost_k_per_mw_margin: thousand money/MW; half its 95% confidence interval
  cost_loss_ratio: ratio; `cost` over `loss_if_failed`
  cost_pct: "%; of the total cost at the thresholds that `compare_at` names"
  cost_ratio: ratio; `total_cost` over the first strategy's
  cost_saving_pct: "%; the saving in cost, as a share of the baseline's `total_cost`"
  count: count; to hold, or that are needed
  cycle: -; its number in the life, from 1
  cycles: count; maintenance cycles
  date: date; the day
  daylight: -; whether the job needs it
  days: days; the cycle's length
  days_missing: days; of the season, with missing weather
  decision: -; `go` or `wait`
  departs: time; from port, or from `starts_at`
  detail: -; the job, step or resource that the event is about
  diagnosis_hours: h; of the first visit, which are part of `hours`
  direction_deg: degree; where the wind comes from
  direction_std_deg: degrees; the standard deviation of the wind's direction that the losses are averaged over; 0 if it is taken as exact
  distance_km: km; sailed on the trip, and to a port call before it
  does_less_work: -; whether it does under 90% of its baseline's work
  size.does_less_work: -; whether it does under 90% of the routine work that the best option does
  down_hours: h; of standstill, summed over the turbines
  downtime_cost: money; `down_hours` at the price of downtime
  drop_off: time; when the team is across
  due: time; by which it is to be done. A date alone, or 00:00, means the end of that day
  end: time; of the stop
  hindcast.schedule.end: clock; of the span
  plan.plan.end: clock; of the day's last stay
  end_h: h; from the start of the life
  ends_at: -; the turbine beside which the vessel stays; blank for the port
  energy_availability: share; of the possible energy that is made
  energy_availability_margin: share; half its 95% confidence interval
  event: -; what happened
  expected_cost: money; allowing for attempts that fail
  extra_cost: money; over the winner, on the same lives
  size.extra_cost: money; a year over the chosen option, in the same years and faults
  review.extra_cost: money; lost revenue and `added_trip_cost`, as done less the planner's
  extra_cost_margin: money; half its 95% confidence interval
  extra_delay_days: days; the mean by which tasks are done later than under `fixed`
  extra_lost_mwh: MWh; lost as done, less under the planner
  extra_pct: "%; over the cheapest chance of finishing"
  factor: ratio; by which the input is scaled
  failed_trips: count; that served no turbine
  failures: count; of components
  faults: count; that arrived
  finish_probability: share; the chance of finishing that is asked for
  finished_at: time; when the job's last work ended
  finished_on: date; of the last work; in a hindcast, by which half the replications are done
  fixed_cost: money; `lifetime.fixed_cost_per_year`
  from: date; month and day from which the row holds
  fuel_cost: money; of fuel
  gain_money: money; less `total_cost` than under the first values
  gain_mwh: MWh; less `lost_with_backlog_mwh` than under the first values
  gap_pct: "%; of the cost that a better plan might still save"
  hours: h; of one team's work
  hours_left: h; of one team's work, after the plan
  hours_left_before: h; of one team's work, before the plan
  hub_height_m: m; above the sea
  is_among_options: -; whether `sizing.options` allows the change
  is_fault: -; whether the work is a fault
  is_order: -; whether it is an order, and not the study's routine work
  jobs: count; of that kind
  jobs_done: count; that were finished
  jobs_late: count; not done by their due date
  jobs_overran: count; that took longer than `within_days`
  kind: -; of the alert, need or work
  larger_crew_share: share; of trips with more technicians than the task needs
  latest_pick_up: time; by which the last pick-up must begin, for the weather, the shift and duty
  lead_days: days; the wait for the part
  least: tasks per vessel; the lowest threshold that is not clearly dearer
  left_100_pct: m/s; the 10 m wind to sail under, with 100% of the work left
  left_10_pct: m/s; the 10 m wind to sail under, with 10% of the work left
  left_20_pct: m/s; the 10 m wind to sail under, with 20% of the work left
  left_30_pct: m/s; the 10 m wind to sail under, with 30% of the work left
  left_40_pct: m/s; the 10 m wind to sail under, with 40% of the work left
  left_50_pct: m/s; the 10 m wind to sail under, with 50% of the work left
  left_60_pct: m/s; the 10 m wind to sail under, with 60% of the work left
  left_70_pct: m/s; the 10 m wind to sail under, with 70% of the work left
  left_80_pct: m/s; the 10 m wind to sail under, with 80% of the work left
  left_90_pct: m/s; the 10 m wind to sail under, with 90% of the work left
  loss_if_failed: money; the trip, its repeat and the wait for that
  loss_pct: "%; of the farm's power, with the set stopped"
  lost_fault_mwh: MWh; of `lost_mwh`, to faults
  lost_mwh: MWh; to stops and derating, summed hour by hour from the wake model
  lost_representative_mwh: MWh; `lost_mwh`, but in the day's representative wind
  lost_revenue: money; `lost_mwh` at each hour's price
  lost_routine_mwh: MWh; of `lost_mwh`, to routine work
  lost_so_far_mwh: MWh; by a stopped turbine, before the plan. Of several faults on it, the oldest takes the loss
  lost_to_come_mwh: MWh; by a stopped turbine, during the plan
  lost_with_backlog_high_mwh: MWh; the top of the middle 95% of the replications
  lost_with_backlog_low_mwh: MWh; the bottom of the middle 95% of the replications
  lost_with_backlog_mwh: MWh; `lost_mwh`, and the mean loss of each turbine-shift left undone
  lower_quartile_days: days; within which a quarter of the replacements are done
  max_teams: count; that may share the job at once
  mean_delay_days: days; from a task's first day until it is done
  mean_technicians: count; on a trip
  median_days: days; within which half are done
  meets_availability: -; whether the option meets `sizing.availability`; true if the study sets none
  message: -; in words
  method: -; `complete` or `searched`
  mobilisation_cost: money; of bringing vessels
  month: -; from 1
  most: tasks per vessel; the highest threshold that is not clearly dearer
  mother_ship_cost: money; of holding it
  motions_pct: "%; of all hours, inside the step's limits with its motions"
  name: -; as outputs write it
  nearest_m: m; to the next turbine
  need: -; the facility or course
  needs: -; the skills of the team, as `HV rope:2`
  not_before: time; the earliest start
  option: -; its vessels, technicians and shifts, in words
  owned: count; of those held
  p_finish: share; the chance that the season's work is finished
  p_seasick: share; the chance that a technician arrives seasick
  p_success: share; the chance that the trip does its work
  p_transfer: share; the chance that the crew can step across
  p_workable: share; of the forecast's members with data, those that are inside the limits
  p_workable_with_error: share; `p_workable`, allowing for the forecast's error
  parameter: -; the input that is changed
  peak_period: s; of the waves
  penalty_cost: money; for cycles that overrun
  people: "-; the names of the team or the crew, with `; ` between them"
  personnel_cost: money; salaries
  on_time: -; whether the job's due date is met, or is expected to be; blank with no due date
  pick_up: time; when the team starts to leave
  pin: -; `must`, `not`, `in-port` or `away`
  plan: -; `deterministic`, `stochastic`, `perfect information` or `mean-value plan`
  planned: count; turbines that the trip was to serve
  planned_on: date; of the job's next visit
  lifetime.planned: money; by the sizing
  policy: -; the crew rule, or the thresholds
  power_left: share; of its power that the turbine keeps
  rank: -; from 1 for the set that loses least
  ranking: -; `complete` or `searched`, if sets are ranked
  rated_power_mw: MW; of the turbine
  ratio_to_foresight: ratio; the objective over that of the likest `foresight`
  reason: -; as the rule gives it
  plan.jobs.reason: -; why the job has its `status`
  review.reason: -; why the site lost more on that day
  size.reason: -; why the option can't do the work
  remaining_hours: h; as the order list gives them
  repairs_cost: money; spares
  replacement_cost: money; vessels and technicians of major replacements
  replacement_lost_revenue: money; had the replacements been the only outages
  replacement_ratio: ratio; `replacement_cost` and `replacement_lost_revenue`, over the first strategy's
  replication: -; from 0
  resource: -; or type of staff
  returns: time; to port, or when the last transfer ends if the vessel stays out
  role: -; `chosen`, `today` for what the study holds, or `rival`
  rotor_diameter_m: m; of the turbine
  routine_done: share; of the scheduler's routine work
  size.routine_done: share; of the routine work that is done in its season
  rule: -; that is broken
  sailing_hours: h; under way
  saving_pct: "%; the saving in energy, as a share of the baseline's `lost_with_backlog_mwh`"
  served: count; turbines that the trip served
  set_size: count; turbines in the set
  setup_minutes: min; lost on each visit
  shift: -; its name in `site.shifts`
  shifts: -; the shifts that all the option's vessels work; blank if each works its own
  shifts_done: count; turbine-shifts
  shifts_left: count; turbine-shifts, that evening
  shifts_required: count; turbine-shifts in the season's work
  short_notice_cost: money; of what is hired in bad years
  simulated: money; in the lives
  since: time; when the turbine stopped
  review.since: time; when the fault or the order came
  spares_cost: money; for finished jobs
  split: -; whether the job may take several visits
  stage: "-; the option's last round: `screened` with first come, `finalist`, or `judged` on fresh faults"
  standby: -; true if a trip is held ready, and sails only if the sea at departure allows. In a hindcast, one that stayed in port has a `distance_km` of 0
  standing_cost: money; of held vessels and crews on days in port
  start: time; of the stop
  hindcast.schedule.start: clock; of the span
  plan.plan.start: clock; of the day's first stay
  start_day: days; from the start of the life
  start_h: h; from the start of the life
  started_on: date; the first day of hire and of work
  plan.jobs.stops: -; when the job stops its turbine, as the study's key `stops` has it
  starts_at: -; the turbine at which the trip begins; blank for the port
  stay: -; counts a trip's stays from 0; the jobs of one stay share it
  step: -; of the replacement, or of the search
  strategy: -; its name; in a life, with that of the replacement
  status: -; `done` on the visit that finishes its job, and else blank
  plan.jobs.status: -; `planned`, `waiting`, `on-hold` or `closed`
  review.strategy: -; `as-done`, `planner` or `hindsight`
  subject: -; the turbine, job, vessel, status or day that it is about
  success_rate: share; the mean `p_success` of first attempts
  swing_0_30_pct: "%; of workable days, on which the wind swings by under 30 degrees"
  swing_30_90_pct: "%; by 30 to 90"
  swing_90_180_pct: "%; by more"
  task: -; its name in the list
  tasks: count; in the list
  tasks_done: count; that were finished
  team_working_hours: h; summed over the teams
  technician: -; the type
  hindcast.manifest.technician: -; the name in the roster
  plan.manifest.technician: -; the name in the roster
  technician_days: days; offshore, summed over the technicians
  technician_hours: h; of work, summed over the technicians
  technicians: count; aboard, or in the team
  size.options.technicians: count; in each shift; blank for a full set of teams on each vessel
  technicians_cost: money; salaries and wages
  technicians_paid: count; of all shifts together
  time: time; on the site's clock
  time_availability: share; of turbine-hours without a standstill
  time_availability_margin: share; half its 95% confidence interval
  time_to_repair_h: h; the mean from a fault to the restart
  times: count; that it happened
  total_cost: money; all costs, with lost revenue and any work left undone
  total_cost_campaign: money; of the same trips, with all hired by the campaign
  total_cost_day: money; of the same trips, with all hired by the day
  total_cost_margin: money; half the 95% confidence interval of `total_cost`
  size.total_cost_margin: money; within which a hindcast on other faults should agree with `total_cost`, 19 times in 20
  total_cost_season: money; of the same trips, with all hired by the season
  total_cost_year: money; of the same trips, with all hired by the year
  trip: -; counts a vessel's trips on a date from 0
  trips: count; of vessels
  turbine: -; its name
  check.turbine: -; its type
  turbines: -; names, with spaces between
  turbines_late: count; not done by their due date
  upper_quartile_days: days; within which three quarters are done
  value: -; the factor on failure rates, or the number of turbines
  vessel: -; its name in the study; in a life's events, one of that type
  plan.jobs.vessel: -; of the job's next visit
  vessel_fixed_cost: money; of holding vessels
  vessel_hours: h; of work and travel
  vessel_variable_cost: money; of using vessels
  visibility_m: m; if a vessel has `min_visibility_m` and the forecast states it
  wait_hours: h; waited; for a step, the mean each time
  waiting_days: days; of the campaign, with no trip
  waiting_hours: h; for weather or the next shift
  wave_height: m; significant
  wave_height_high: m; the top of eight members in ten
  wave_height_low: m; the bottom of eight members in ten
  weather_change_pct: "%; by which wind and waves are scaled"
  weather_pct: "%; of all hours, inside the step's weather limits"
  wind_direction: degree; where the wind comes from
  wind_direction_deg: degree; the day's representative one
  wind_speed_10m: m/s; at 10 m; for a day, the representative one
  wind_speed_10m_high: m/s; the top of eight members in ten
  wind_speed_10m_low: m/s; the bottom of eight members in ten
  wind_speed_hub: m/s; at the hub
  review.wind_speed_hub: m/s; the day's mean at the hub
  wind_speed_hub_high: m/s; the top of eight members in ten
  wind_speed_hub_low: m/s; the bottom of eight members in ten
  winner: tasks per vessel; the best threshold found
  work: -; the name of the job, or of several
  work_cost: money; wages and replacement vessels that belong to this job
  work_hours: h; of teams
  work_left_cost: money; the charge for the work that is left at the end
  workable_days: days; inside the vessel's limits
  workable_days_alpha: days; inside them with the wave limit times `alpha`
  x: m; east
  y: m; north
  year: -; in which the season starts; of a life, from 1
  years: count; that were judged
  years_compared: count; the simulated years in which the option was set beside the chosen one
  years_incomplete: count; whose work was not finished
  years_simulated: count; years times replications, which the P50 and the P90 rest on
