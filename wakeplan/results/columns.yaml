# docs/columns.md is made from this file, and Datasets take their units and long names from it.

# What one row of each table is.
tables:
  hindcast.summary: strategy, as means per year
  hindcast.years: strategy and year, as means over the replications
  hindcast.schedule: span of time in which the same turbines stand still, in the first replication
  hindcast.trips: trip of the first replication
  hindcast.visits: job worked in a team's stay on a turbine, in the first replication
  hindcast.stops: standstill or derating that a job causes, in the first replication
  hindcast.manifest: technician on a trip, in the first replication; only with a roster
  hindcast.hire: strategy
  hindcast.work: strategy and kind of work, as means per year; only with several kinds or with
    faults
  hindcast.wind_limits: date from which a set of wind limits holds; only for `learned` on a plain
    campaign
  hindcast.certainty: chance of finishing that could be asked for; only for `learned` on a plain
    campaign
  sweep.sweep: case and strategy; the table starts with a column for each key that is varied
  plan.plan: day
  plan.alerts: alert
  plan.trips: trip
  plan.visits: job worked in a team's stay on a turbine
  plan.stops: standstill or derating that a job causes
  plan.manifest: technician on a trip; only with a roster
  plan.earlier_trips: finished trip of an earlier plan; only with `previous`
  plan.earlier_visits: job worked on a finished trip of an earlier plan, unless the log overrules it
  plan.jobs: job
  plan.pin_costs: pin
  plan.conditions: hour of the forecast
  rank.rankings: listed set of turbines and wind direction
  check.workable: vessel and month
  check.swing: month
  check.turbines: turbine
  check.weather: hour
  dispatch.summary: policy, as sums over all tasks
  dispatch.gains: policy, including the cost-loss rule with a fixed crew
  dispatch.sensitivity: policy and scaling of the wind and waves
  dispatch.decisions: task and day on which a trip for it was considered
  lifetime.summary: strategy, as means per year
  lifetime.replications: simulated life, as means per year
  lifetime.years: year of the life, as a mean over the lives
  lifetime.months: calendar month, as a mean
  lifetime.components: component and action, as means per year
  lifetime.vessels: vessel type, as means per year
  lifetime.events: event of the logged lives
  lifetime.cycles: "maintenance cycle of each life, with a column `chartered: TYPE` that counts the
    charters of each vessel type"
  lifetime.queues: resource or type of staff that was waited for, as means per year
  lifetime.waits: step of a replacement and month
  lifetime.durations: month in which a replacement begins
  lifetime.access: step of a replacement
  lifetime.planned: category of a sized fleet's cost, per year
  charter.summary: set of thresholds (the search's winner, and the study's own), with a column of
    tasks per vessel for each vessel type
  charter.policies: other set of thresholds, with a column of tasks per vessel for each vessel type
  charter.search: step of the search, with a column of tasks per vessel for each vessel type
  charter.sensitivity: input and factor by which it is scaled
  charter.plateau: vessel type
  size.summary: "plan, per year, with columns `staff: TYPE` and `vessel: TYPE` for the numbers held;
    with `sizing.options`, one row each for the chosen option, today's and each rival"
  size.sensitivity: "changed input, with columns `staff: TYPE` and `vessel: TYPE` for the numbers
    held"
  size.fleet: vessel type
  size.staff: type of technician
  size.needs: port facility or training course
  size.categories: category of work, per year
  size.options: option that a search tried; the table starts with a column for each vessel type;
    only with `sizing.options`
  size.steps: change of one vessel, team or shift to the chosen option; only with `sizing.options`
  size.skipped: option that can't do the work; only with `sizing.options`
  review.summary: plan (`as-done`, `planner` or `hindsight`), as sums over the dates reviewed
  review.worst_days: date on which the site lost most compared with the planner, up to ten
  review.breaches: trip or visit of the log that breaks a limit of the study
  review.days: plan and date
  review.jobs: plan and job
  review.trips: plan and trip
  review.visits: plan and job worked in a team's stay on a turbine
  audit: breach of a rule

# Each entry is "unit; meaning", with - for no unit. An entry whose name starts with a table or a
# command holds only there.
columns:
  accepted: -; whether the search moved to the thresholds that it tried at this step
  access: "-; the limits that apply: `weather` for wind and waves alone, or `motions` for the hull's
    motions too"
  action: "-; the kind of maintenance: `corrective`, `preventive`, `major`, `minor` or `scheduled`"
  added_trip_cost: money; the cost of the day's trips, less what their vessels and people would be
    paid anyway
  aep_mwh: MWh; the year's production with wakes, and every turbine running
  aep_net_mwh: "MWh; the year's production after maintenance losses: `aep_mwh` less `lost_mwh`"
  aep_no_wakes_mwh: MWh; the year's production with no wakes, and every turbine running
  after: -; the order that must be finished before this job can start
  alpha: share; the factor by which the wave limit is reduced to allow for forecast error
  attempts: count; the expected number of trips, counting one repeat of each trip times its chance
    of failing
  availability_chance: share; the chance that a year's time availability reaches
    `sizing.availability.at_least`
  availability_p50: share; the `time_availability` that half of the simulated years reach
  availability_p90: share; the `time_availability` that nine simulated years in ten reach
  baseline: -; the strategy that savings are measured against
  basis: "-; how the vessel type is counted: `year` for vessels held all year, or `charter` for
    charter periods"
  because_of: -; the type of vessel or technician that needs the facility or course
  berth: -; the vessel's position in the strategy's list of vessels, from 0
  break_even_per_day: money; the cost of a waiting day at which the saving over the baseline is gone
  campaign_days: days; the time from the campaign's start until the work is done or the season ends
  category: -; the name of the category of work
  lifetime.category: -; the category of cost that the event is charged to
  size.steps.change: -; the change that is made to the chosen option, in words
  charter_cost: money; the cost of chartered vessels, in day rates and charges for late return
  chartered_hours: h; the time for which vessels of this type are paid
  chosen: -; whether the search chose this option
  cleared_at: time; the time at which a fault that needs no visit is cleared from shore
  co2_failed_t: t; the CO2 emitted by trips that failed
  co2_t: t; the CO2 emitted by the trips
  complete: -; whether the routine work was finished in every replication
  component: -; the component's name in the study
  cost: money; the cost of the trips, in day rates, fuel and wages
  plan.pin_costs.cost: money or MWh; what the pin adds to the expected cost, in the objective's unit
  dispatch.cost: money; the cost of first attempts at tasks, with their spares
  lifetime.events.cost: money; the cost of the event
  lifetime.planned.cost: -; the category of cost that the row compares
  cost_of_waiting: money or MWh; what keeping the job off its planned day would add to the expected
    cost
  cost_k_per_mw: thousand money/MW; `total_cost` divided by the farm's rated power
  cost_k_per_mw_margin: thousand money/MW; half the 95% confidence interval of `cost_k_per_mw`
  cost_loss_ratio: ratio; the trip's `cost` divided by its `loss_if_failed`
  cost_pct: "%; the total cost, as a percentage of that at the thresholds that `compare_at` names"
  cost_ratio: ratio; the strategy's `total_cost` divided by the first strategy's
  cost_saving_pct: "%; the saving in cost, as a percentage of the baseline's `total_cost`"
  count: count; the number of vessels, charters or technicians to hold, or the number that need a
    facility or course
  cycle: -; the number of the maintenance cycle within the life, from 1
  cycles: count; the number of maintenance cycles
  date: date; the day that the row is about
  daylight: -; whether the job can be worked only in daylight
  days: days; the length of the maintenance cycle
  days_missing: days; the days of the season that have missing weather data
  decision: "-; whether to sail that day: `go` or `wait`"
  departs: time; the time at which the vessel leaves the port, or the turbine in `starts_at`
  detail: -; the job, step or resource that the event is about
  diagnosis_hours: h; the work of the job's first visit, to diagnose it; this is part of `hours`
  direction_deg: degree; the direction that the wind comes from
  direction_std_deg: degree; the standard deviation of the wind's direction that the losses are
    averaged over; 0 if it is taken as exact
  distance_km: km; the distance sailed on the trip, and to any port call before it
  does_less_work: -; whether the strategy does under 90% of the work that its baseline does
  size.does_less_work: -; whether the option does under 90% of the routine work that the best option
    does
  down_hours: h; the downtime, summed over the turbines
  downtime_cost: "money; the cost of the downtime: `down_hours` times the price of an hour of it"
  drop_off: time; the time at which the team has transferred to the turbine
  due: time; the time by which the job is to be done. A date alone, or 00:00, means the end of that
    day
  end: time; the time at which the standstill or derating ends
  hindcast.schedule.end: clock; the time of day at which these turbines' span of standstill ends
  plan.plan.end: clock; the time of day at which the last stay on a turbine ends
  end_h: h; the time at which the event ends, counted from the start of the life
  ends_at: -; the turbine beside which the vessel stays after the trip; blank if it returns to port
  energy_availability: share; the energy that is made, as a share of what could be made with no
    downtime
  energy_availability_margin: share; half the 95% confidence interval of `energy_availability`
  event: -; the kind of event that happened
  expected_cost: money; the expected cost of the trips, allowing for attempts that fail
  extra_cost: money; the yearly cost above that of the search's winner, on the same simulated lives
  size.extra_cost: money; the yearly cost above that of the chosen option, in the same years and
    with the same faults
  review.extra_cost: money; the day's lost revenue and `added_trip_cost` as done, less those of the
    planner
  extra_cost_margin: money; half the 95% confidence interval of `extra_cost`
  extra_delay_days: days; how much later tasks are done than under the policy `fixed`, on average
  extra_lost_mwh: MWh; the day's lost energy as done, less that of the planner
  extra_pct: "%; how much more this chance of finishing costs than the cheapest one"
  factor: ratio; the factor by which the input in `parameter` is scaled
  failed_trips: count; the number of trips that served no turbine
  failures: count; the number of component failures
  faults: count; the number of faults that occurred
  finish_probability: share; the chance of finishing the season's work that the rule is asked to
    reach
  finished_at: time; the time at which the job's last work ended
  finished_on: date; the date of the last work; in a hindcast, the date by which half the
    replications have finished
  fixed_cost: money; the fixed cost that `lifetime.fixed_cost_per_year` sets
  from: date; the month and day from which the row's wind limits hold
  fuel_cost: money; the cost of the vessels' fuel
  gain_money: money; the saving in `total_cost` against the same strategy under the sweep's first
    values
  gain_mwh: MWh; the saving in `lost_with_backlog_mwh` against the same strategy under the sweep's
    first values
  gap_pct: "%; the most that a better plan might still save, as a percentage of this plan's cost"
  hours: h; the work of the job or visit, in hours of one team
  hours_left: h; the work that is left after the plan, in hours of one team
  hours_left_before: h; the work that is left before the plan, in hours of one team
  hub_height_m: m; the height of the turbine's hub above the sea
  is_among_options: -; whether the changed option is one that `sizing.options` allows
  is_fault: -; whether the work is a fault
  is_order: -; whether the job is an order from the site's list, and not the study's routine work
  jobs: count; the number of jobs of this kind or category of work
  jobs_done: count; the number of jobs that were finished
  jobs_late: count; the number of jobs not done by their due date
  jobs_overran: count; the number of jobs that took longer than their `within_days`
  kind: -; the kind of alert, need or work
  larger_crew_share: share; the share of trips that carry more technicians than the task needs
  latest_pick_up: time; the latest time at which the trip's last pick-up can begin, given the
    weather, the shift and the limit on duty
  lead_days: days; the wait for the job's spare part
  least: tasks per vessel; the lowest charter threshold that is not clearly dearer than the search's
    winner
  left_100_pct: m/s; the wind speed at 10 m under which the learned rule sails, when 100% of the
    work is left
  left_10_pct: m/s; the wind speed at 10 m under which the learned rule sails, when 10% of the work
    is left
  left_20_pct: m/s; the wind speed at 10 m under which the learned rule sails, when 20% of the work
    is left
  left_30_pct: m/s; the wind speed at 10 m under which the learned rule sails, when 30% of the work
    is left
  left_40_pct: m/s; the wind speed at 10 m under which the learned rule sails, when 40% of the work
    is left
  left_50_pct: m/s; the wind speed at 10 m under which the learned rule sails, when 50% of the work
    is left
  left_60_pct: m/s; the wind speed at 10 m under which the learned rule sails, when 60% of the work
    is left
  left_70_pct: m/s; the wind speed at 10 m under which the learned rule sails, when 70% of the work
    is left
  left_80_pct: m/s; the wind speed at 10 m under which the learned rule sails, when 80% of the work
    is left
  left_90_pct: m/s; the wind speed at 10 m under which the learned rule sails, when 90% of the work
    is left
  loss_if_failed: "money; what a failed trip costs: the trip itself, its repeat, and the wait for
    the repeat"
  loss_pct: "%; the share of the farm's power that is lost with the set of turbines stopped"
  lost_fault_mwh: MWh; the part of `lost_mwh` that is lost to faults
  lost_mwh: MWh; the energy lost to standstills and derating, summed hour by hour from the wake
    model
  lost_representative_mwh: MWh; the lost energy, computed with each day's representative wind in
    place of its hourly winds
  lost_revenue: money; the value of the lost energy, at each hour's price
  lost_routine_mwh: MWh; the part of `lost_mwh` that is lost to routine work
  lost_so_far_mwh: MWh; the energy that the job's stopped turbine lost before the plan. If it has
    several faults, the oldest takes the loss
  lost_to_come_mwh: MWh; the energy that the job's stopped turbine loses during the plan
  lost_with_backlog_high_mwh: MWh; the top of the range of `lost_with_backlog_mwh` that holds the
    middle 95% of the replications
  lost_with_backlog_low_mwh: MWh; the bottom of the range of `lost_with_backlog_mwh` that holds the
    middle 95% of the replications
  lost_with_backlog_mwh: "MWh; `lost_mwh` plus a charge for unfinished work: the mean loss of a
    turbine-shift for each one left undone"
  lower_quartile_days: days; the time within which a quarter of the replacements are done
  max_teams: count; the most teams that may work on the job at once
  mean_delay_days: days; the mean time from a task's first possible day until it is done
  mean_technicians: count; the mean number of technicians on a trip
  median_days: days; the time within which half of the replacements are done
  meets_availability: -; whether the option meets `sizing.availability`; true if the study sets none
  message: -; the alert or the breach, in words
  method: "-; how the sets were ranked: `complete` if every set was solved, or else `searched`"
  mobilisation_cost: money; the cost of bringing vessels to the site
  month: -; the calendar month, from 1 for January
  most: tasks per vessel; the highest charter threshold that is not clearly dearer than the search's
    winner
  mother_ship_cost: money; the cost of holding a mother ship
  motions_pct: "%; the share of all hours that are inside the step's limits, including those on the
    hull's motions"
  name: -; the turbine's name, as all outputs write it
  nearest_m: m; the distance to the nearest other turbine
  need: -; the port facility or training course that is needed
  needs: -; the skills that the job's team must have, written as `HV rope:2`
  not_before: time; the earliest time at which the job may start
  option: -; the option's vessels, technicians and shifts, in words
  owned: count; the number of vessels of this type that the site already owns
  p_finish: share; the chance that the season's work is finished
  p_seasick: share; the chance that a technician arrives seasick
  p_success: share; the chance that the trip does its work
  p_transfer: share; the chance that the crew can step across to the turbine
  p_workable: share; the share of the forecast's members with data in which the day is inside the
    weather limits
  p_workable_with_error: share; the chance that the day is inside the weather limits, allowing for
    the forecast's error
  parameter: -; the input that is changed
  peak_period: s; the peak period of the waves
  penalty_cost: money; the penalty for maintenance cycles that overrun
  people: -; the names of the team or the crew, with `; ` between them
  personnel_cost: money; the technicians' salaries
  on_time: -; whether the job's due date is met, or is expected to be; blank with no due date
  finish_by: time; the job's `due`, or the end of its `within_days` if that is sooner
  timeliness: "-; how the job stands against `finish_by`: `overdue`; `cannot-meet`; `planned-late`;
    `met` if the plan finishes it in time; or, if it is left for later, `likely`, `at-risk` or
    `on-hold`"
  pick_up: time; the time at which the team starts to leave the turbine
  pin: "-; the kind of pin: `must`, `not`, `in-port` or `away`"
  plan: "-; the kind of sizing plan: `deterministic`, `stochastic`, `perfect information` or
    `mean-value plan`"
  planned: count; the number of turbines that the trip was to serve
  planned_on: date; the date of the job's next visit
  lifetime.planned: money; the yearly cost that the sizing planned for this category
  policy: -; the name of the rule that sizes the crew, or of the set of charter thresholds
  power_left: share; the share of its power that the turbine keeps; 0 if it is stopped
  rank: -; the set's place in the ranking, from 1 for the set that loses least
  ranking: "-; how the strategy's sets were ranked, if they were: `complete` or `searched`"
  rated_power_mw: MW; the turbine's rated power
  ratio_to_foresight: ratio; the strategy's objective divided by that of the most similar
    `foresight` strategy
  reason: -; why the rule made its decision, in words
  plan.jobs.reason: -; why the job has its `status`
  review.reason: -; why the site lost more on that day
  size.reason: -; why the option can't do the work
  remaining_hours: h; the job's remaining work, as the order list gives it
  repairs_cost: money; the cost of spare parts
  replacement_cost: money; the cost of the vessels and technicians of major replacements
  replacement_lost_revenue: money; the revenue that would be lost if major replacements were the
    only outages
  replacement_ratio: ratio; the sum of `replacement_cost` and `replacement_lost_revenue`, divided by
    the first strategy's
  replication: -; the number of the simulated life, from 0
  resource: -; the resource or type of staff that was waited for
  returns: time; the time at which the vessel is back in port, or at which its last transfer ends if
    it stays offshore
  role: "-; why the option is listed: `chosen`, `today` for what the study holds, or `rival`"
  rotor_diameter_m: m; the diameter of the turbine's rotor
  routine_done: share; the share of the routine work that the life's strategy gets done
  size.routine_done: share; the share of the routine work that is done in its season
  rule: -; the name of the rule that is broken
  sailing_hours: h; the time that vessels of this type spend under way
  saving_pct: "%; the saving in lost energy, as a percentage of the baseline's
    `lost_with_backlog_mwh`"
  served: count; the number of turbines that the trip served
  set_size: count; the number of turbines in the set
  setup_minutes: min; the time that each visit to the job spends on setting up
  shift: -; the name of the trip's shift in `site.shifts`
  shifts: -; the shifts that all the option's vessels work; blank if each works its own
  shifts_done: count; the work that was done, in turbine-shifts (one shift of work on one turbine)
  shifts_left: count; the work that is left that evening, in turbine-shifts (one shift of work on
    one turbine)
  shifts_required: count; the season's work, in turbine-shifts (one shift of work on one turbine)
  short_notice_cost: money; the cost of the vessels and technicians that are hired at short notice
    in bad years
  simulated: money; the yearly cost of this category in the simulated lives
  since: time; the time at which the job's turbine stopped
  review.since: time; the time at which the fault occurred or the order was raised
  spares_cost: money; the cost of spare parts for finished jobs
  split: -; whether the job may take several visits
  stage: "-; the last round of the search that the option reached: `screened` under first come,
    first served, `finalist`, or `judged` on newly drawn faults"
  standby: -; true if a trip is held ready, and sails only if the sea at departure allows. In a
    hindcast, one that stayed in port has a `distance_km` of 0
  standing_cost: money; the cost of held vessels and crews on the days that they stay in port
  start: time; the time at which the standstill or derating begins
  hindcast.schedule.start: clock; the time of day at which these turbines' span of standstill begins
  plan.plan.start: clock; the time of day at which the first stay on a turbine begins
  start_day: days; the time at which the maintenance cycle begins, counted from the start of the
    life
  start_h: h; the time at which the event begins, counted from the start of the life
  started_on: date; the campaign's first day of hire and of work
  plan.jobs.stops: -; when the job stops its turbine, with the values of the study's key `stops`
  starts_at: -; the turbine at which the trip begins; blank if it begins in port
  stay: -; the number of the team's stay on a turbine within its trip, from 0; the jobs of one stay
    share it
  step: -; the step of the replacement, or the number of the step of the search
  strategy: -; the strategy's name; in a life, together with the name of the way of replacing
  status: -; `done` on the visit that finishes its job, and otherwise blank
  plan.jobs.status: "-; the job's state in the plan: `planned`, `waiting`, `on-hold` or `closed`"
  review.strategy: "-; the plan that the row belongs to: `as-done`, `planner` or `hindsight`"
  subject: -; the turbine, job, vessel, status or day that the alert, pin or breach is about
  success_rate: share; the mean chance that a first attempt at a task succeeds
  swing_0_30_pct: "%; the share of workable days on which the wind direction swings by under 30
    degrees"
  swing_30_90_pct: "%; the share of workable days on which the wind direction swings by 30 to 90
    degrees"
  swing_90_180_pct: "%; the share of workable days on which the wind direction swings by 90 degrees
    or more"
  task: -; the task's name in the task list
  tasks: count; the number of tasks in the task list
  tasks_done: count; the number of tasks that were finished
  team_working_hours: h; the time spent working, summed over the teams
  technician: -; the type of technician
  hindcast.manifest.technician: -; the technician's name in the roster
  plan.manifest.technician: -; the technician's name in the roster
  technician_days: days; the days spent offshore, summed over the technicians
  technician_hours: h; the time spent working, summed over the technicians
  technicians: count; the number of technicians aboard the vessel, or in the team of a visit or job
  size.options.technicians: count; the number of technicians in each shift; blank for a full set of
    teams on each vessel
  technicians_cost: money; the technicians' salaries and wages
  technicians_paid: count; the number of technicians on the payroll, over all shifts
  time: time; the hour of the weather, or the time of the breach, on the site's clock
  time_availability: share; the share of turbine-hours without a standstill
  time_availability_margin: share; half the 95% confidence interval of `time_availability`
  time_to_repair_h: h; the mean time from a fault until the turbine restarts
  times: count; the number of times that the resource was waited for, or that the step was taken
  total_cost: money; the sum of all costs, including lost revenue and a charge for any work left
    undone
  total_cost_campaign: money; the total cost of the same trips if all vessels and crews were hired
    by the campaign
  total_cost_day: money; the total cost of the same trips if all vessels and crews were hired by the
    day
  total_cost_margin: money; half the 95% confidence interval of `total_cost`
  size.total_cost_margin: money; the margin within which a hindcast with other faults should agree
    with `total_cost`, 19 times in 20
  total_cost_season: money; the total cost of the same trips if all vessels and crews were hired by
    the season
  total_cost_year: money; the total cost of the same trips if all vessels and crews were hired by
    the year
  trip: -; the number of the trip among its vessel's trips on that date, from 0
  trips: count; the number of vessel trips
  turbine: -; the turbine's name
  check.turbine: -; the turbine's type
  turbines: -; the names of the turbines in the set, span or day's work, separated by spaces
  turbines_late: count; the number of turbines whose work is not done by its due date
  upper_quartile_days: days; the time within which three quarters of the replacements are done
  value: "-; the changed input's value: the factor on failure rates, or the number of turbines"
  vessel: -; the vessel's name in the study; in a life's events, the name of one vessel of that type
  plan.jobs.vessel: -; the vessel that makes the job's next visit
  vessel_fixed_cost: money; the cost of holding the vessels
  vessel_hours: h; the time that vessels spend on this work, including travel
  vessel_variable_cost: money; the cost of using the vessels
  visibility_m: m; the forecast visibility; given only if a vessel has `min_visibility_m` and the
    forecast states it
  wait_hours: h; the time spent waiting for the resource; for a step of a replacement, the mean wait
    each time
  waiting_days: days; the days of the campaign on which no trip is made
  waiting_hours: h; the time spent waiting for the weather or for the next shift
  wave_height: m; the significant wave height
  wave_height_high: m; the top of the band of significant wave height that holds eight in ten of the
    forecast's members
  wave_height_low: m; the bottom of the band of significant wave height that holds eight in ten of
    the forecast's members
  weather_change_pct: "%; the percentage by which wind speeds and wave heights are scaled up or
    down"
  weather_pct: "%; the share of all hours that are inside the step's weather limits"
  wind_direction: degree; the direction that the wind comes from
  wind_direction_deg: degree; the day's representative wind direction
  wind_speed_10m: m/s; the wind speed at 10 m; in a table of days, the day's representative speed
  wind_speed_10m_high: m/s; the top of the band of wind speed at 10 m that holds eight in ten of the
    forecast's members
  wind_speed_10m_low: m/s; the bottom of the band of wind speed at 10 m that holds eight in ten of
    the forecast's members
  wind_speed_hub: m/s; the wind speed at hub height
  review.wind_speed_hub: m/s; the day's mean wind speed at hub height
  wind_speed_hub_high: m/s; the top of the band of wind speed at hub height that holds eight in ten
    of the forecast's members
  wind_speed_hub_low: m/s; the bottom of the band of wind speed at hub height that holds eight in
    ten of the forecast's members
  winner: tasks per vessel; the best charter threshold that the search found for the vessel type
  work: -; the name of the job or kind of work, or the names of several
  work_cost: money; the wages and the cost of replacement vessels that belong to this work
  work_hours: h; the time that teams spend working on this category
  work_left_cost: money; the charge for the work that is left at the end
  workable_days: days; the number of days on which the weather is inside the vessel's limits
  workable_days_alpha: days; the number of days inside the vessel's limits when its wave limit is
    multiplied by `alpha`
  x: m; the turbine's position towards the east
  y: m; the turbine's position towards the north
  year: -; the calendar year in which the season starts; in a life, the year of the life, from 1
  years: count; the number of years of weather that were simulated
  years_compared: count; the number of simulated years in which the option was compared with the
    chosen one
  years_incomplete: count; the number of years in which the season's work was not finished
  years_simulated: count; the number of years times replications, on which the P50 and the P90 rest
