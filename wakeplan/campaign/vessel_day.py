"""A vessel's day in the campaign engine, from port to port."""

from typing import NamedTuple

from wakeplan.arrays import Floats, Ints


class VesselDay(NamedTuple):
    """A trip as it is planned, or as it went. Times are hours after the day's midnight."""

    #: The vessel's place in its fleet, from 0.
    berth: int
    departs_h: float
    returns_h: float
    #: (case,): the number of technicians aboard; 0 where the vessel stays in port.
    technicians: Ints
    #: (case, job): the hours of work; 0 where the job is not visited.
    hours: Floats
    #: (case,): how many jobs are visited.
    jobs: Ints
