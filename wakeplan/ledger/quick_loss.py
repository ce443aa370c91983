"""The mean loss of an ensemble, quickly enough to compare many plans."""

import numpy as np

from wakeplan.ledger.guide import LossGuide
from wakeplan.ledger.losses import Loss, LossModel, hourly_pieces
from wakeplan.ledger.stops import Standstill
from wakeplan.site.weather.record import at_hours


class QuickMeanLoss:
    """Estimates an ensemble's mean loss by correcting the exact loss of its first member.

    The correction is the members' mean single-turbine loss, less the first member's. Stopped
    turbines thus share their wakes as in the first member, and a forecast with one member is exact.
    In hours that the first member lacks, only the others' mean single-turbine loss counts.
    """

    def __init__(self, members: list[LossModel], guide: LossGuide, in_money: bool) -> None:
        self.first, self.in_money = members[0], in_money
        first_day = self.first.weather.days[:1]
        offsets = [int(each.weather.hours_until(first_day)[0]) for each in members]
        #: The first hour that any member has, counted from the start of the first member.
        self.first_hour = -max(offsets)
        end = max(len(each.weather) - own for each, own in zip(members, offsets, strict=True))
        hours = np.arange(self.first_hour, end)
        total, known = np.zeros((len(hours), self.first.turbines)), np.zeros(len(hours))
        for each, own in zip(members, offsets, strict=True):
            total += guide.by_hour(each, hours + own, 1, in_money)
            known += at_hours(each.production.has_wind, hours + own) == 1
        in_first = guide.by_hour(self.first, hours, 1, in_money)
        #: (hour, turbine): the members' mean loss of a turbine stopped alone, less the first's.
        self.to_mean = total / np.maximum(known, 1)[:, None] - in_first

    def __call__(self, spans: Standstill) -> Loss:
        """Each span's loss, in money if `in_money` and else in MWh. Both fields hold that value."""
        span, hours, shares = hourly_pieces(spans.start_h, spans.end_h)
        hours = hours - self.first_hour
        shares = shares * (hours >= 0) * (hours < len(self.to_mean))
        by_hour = (self.to_mean.take(hours, 0, mode="clip") * spans.power_lacking[span]).sum(axis=1)
        loss = self.first.of_standstills(spans).measured(self.in_money)
        loss = loss + np.bincount(span, by_hour * shares, len(loss))
        return Loss(loss, loss)
