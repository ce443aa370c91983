"""The losses of very many hours: a rough figure for each, corrected by solving a sample."""

import numpy as np

from wakeplan.arrays import Ints
from wakeplan.ledger.losses import Loss, LossModel, hourly_pieces
from wakeplan.ledger.solved import SolvedHours
from wakeplan.ledger.stops import Standstill
from wakeplan.notes import assume

#: The sample grows until the total is known to this share, with 99% confidence.
TOLERANCE, STANDARD_ERRORS = 0.002, 2.58
FIRST_SAMPLE = 4000
#: With up to this many hours, every hour is solved and none is sampled.
MOST_SOLVED = 20_000
#: The least error assumed for an hour, as a share of the farm's power. It gives even an hour with
#: no wake loss some chance of being drawn.
LEAST_DOUBT = 0.03


def sampled_losses(
    losses: LossModel, spans: Standstill, record_hours: Ints, solved: SolvedHours
) -> Loss:
    """Each span's loss, from a rough estimate that is corrected by solving a sample of hours.

    The estimate is that a turbine which is out loses its share of the farm's power. Hours with more
    wake loss are drawn more often, since the estimate can be further off in them.
    """
    production, rated_mw = losses.production, losses.engine.model.farm.rated_mw
    span, hours, shares = hourly_pieces(spans.start_h, spans.end_h)
    if len(span) <= MOST_SOLVED:
        return losses.of_standstills(spans, record_hours, solved)
    hours = record_hours[hours]
    share_of_farm = (rated_mw / rated_mw.sum()).astype(np.float32)
    share_out = (spans.power_lacking.astype(np.float32) @ share_of_farm)[span]
    running_mw, prices = production.unlimited_mw(hours), losses.prices.during(losses.weather, hours)
    left_mw = production.exported(running_mw * (1 - share_out.astype(float)), hours)
    rough = (production.exported(running_mw, hours) - left_mw) * shares
    doubt = np.abs(production.without_wakes_mw[hours] - running_mw) + LEAST_DOUBT * running_mw
    reach = np.cumsum(doubt * shares * np.sqrt(share_out))

    random, size, worth = np.random.default_rng(0), FIRST_SAMPLE, np.stack([1 + 0 * prices, prices])
    guesses, errors = rough * worth, np.empty((2, 0))
    scale = np.abs(guesses).sum(axis=1)
    while errors.shape[1] + size < len(span) / 2 and reach[-1] > 0 and scale[0] > 0:
        drawn = reach.searchsorted((1 - random.random(size)) * reach[-1])
        chance = np.diff(reach, prepend=0)[drawn] / reach[-1]
        exact = losses.lost_mw(spans, span[drawn], hours[drawn]) * shares[drawn]
        errors = np.hstack([errors, (exact - rough[drawn]) / chance * worth[:, drawn]])
        totals = guesses.sum(axis=1) + errors.mean(axis=1)
        spread = errors.std(axis=1) / np.maximum(np.abs(totals), 1e-12)
        needed = (STANDARD_ERRORS * spread.max() / TOLERANCE) ** 2
        if errors.shape[1] >= needed:
            assume(
                f"Each life's lost energy and revenue are estimated from a sample of its hours "
                f"(see lifetime.losses). The totals are within {TOLERANCE:.1%}, with 99% "
                "confidence; their breakdowns are less exact."
            )
            guesses += np.abs(guesses) * (errors.mean(axis=1) / np.maximum(scale, 1e-12))[:, None]
            return Loss(
                *(np.bincount(span, each, len(spans.case)).astype(float) for each in guesses)
            )
        size = int(min(1.05 * needed, len(span))) - errors.shape[1]
    return losses.of_standstills(spans, record_hours, solved)
