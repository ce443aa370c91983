# What each publisher's files imply and do not say. The first entry that fits a file counts.
#
#   title           fits if this pattern is found in the lines above the table, or in the attributes
#   headers         fits if the table has all the headers of one of these lists, as patterns
#   zone            the clock of its times
#   date_order      of day and month
#   means           what a name stands for here: a quantity, or in words what else it is
#   means_by_model  what a name stands for instead, in the columns of one weather model
#   units           of columns that state none
#   preferred       of columns with the same meaning, the one to read: the first that is there
#   missing         each column's code for no data
#   height_caution  why 10 m is a poor guess for its wind
#   blank_means     the rest of the sentence that says that a column is wholly blank
#   left_out        rows to leave out, by a column and its values
#   credit, link    what its licence asks to be shown wherever its data are

Open-Meteo:
  title: utc_offset_seconds
  credit: Weather data by Open-Meteo.com (CC BY 4.0), from ECMWF, DWD and other weather services
  link: https://open-meteo.com/
  blank_means: ", as Open-Meteo answers for a place or a quantity that the model lacks"
  means: {wave_period: energy_period}
  means_by_model:  # it passes on GFS-Wave's PERPW under the same name as ECMWF's mwp
    ncep_gfswave025: {wave_period: primary_wave_period}
    ncep_gfswave016: {wave_period: primary_wave_period}
    ncep_gefswave025: {wave_period: primary_wave_period}

MET Norway:  # this and the next are told by their own reader
  zone: UTC
US National Weather Service:
  zone: UTC
  # Its documents do not say which period it is. Any other would be scaled up, and look safer.
  means: {waveperiod: peak_period}

SWAN:
  title: SWAN version
  missing: {Hsig: -9, RTpeak: -9, TPsmoo: -9, Tm01: -9, Tm02: -9, Period: -9}

NORA3:
  title: ^\W*NORA3
  zone: UTC
NORAC:
  title: ^\W*NORAC
  zone: UTC
NORA10:
  title: ^\W*NORA
  headers: [[YEAR, M, D, H, W10]]
  zone: UTC

ERA5:
  title: ^\W*ERA-?5.*LONGITUDE|\becm(f|wf)\b|grib_to_netcdf
  headers: [[expver], [valid_time, mwp], [valid_time, pp1d], [valid_time, "u100?", latitude]]
  zone: UTC
  means: {tp: total precipitation}
ERA5 time series:
  headers: [[valid_time]]
  zone: UTC

NDBC buoy:  # told by its own reader
  zone: UTC
  # 99 is a missing wave height, but a true direction.
  missing: {WDIR: 999, WD: 999, WSPD: 99, WVHT: 99, DPD: 99, APD: 99}
  height_caution: NDBC files leave out the anemometer's height, mostly 4 to 5 m (see the station's page)

KNMI:
  headers: [[STN, YYYYMMDD, HH]]
  zone: UTC
  units: {FF: 0.1 m/s, FH: 0.1 m/s}
  means: {fh: wind_speed}
  preferred: [FH, FF]
  missing: {DD: 990}

WOMBAT weather:
  headers: [[datetime, windspeed, waveheight]]
  height_caution: WOMBAT's windspeed is usually that at the hub

ENTSO-E:
  headers: [['MTU\b.*']]
  date_order: day-first
  # Where a zone has a second auction, its prices follow those of the coupled market.
  left_out: {Sequence: [Sequence 2, Sequence Sequence 2]}

SMARD:
  headers:
    - [Datum von, Datum bis]
    - ['.*(Originalaufl|Berechnete Aufl|Original resolution|Calculated resolution).*']
  zone: Europe/Berlin
