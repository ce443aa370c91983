"""Choosing the engine that runs a study's wake model."""

from wakeplan.wakes.engine import Engine
from wakeplan.wakes.floris_engine import FlorisEngine
from wakeplan.wakes.model import WakeModel
from wakeplan.wakes.uncertainty import UncertainDirection


def choose_engine(model: WakeModel, choice: str, cores: int) -> Engine:
    """The compiled engine if `choice` is auto and it covers the model; else FLORIS."""
    engine: Engine
    if choice == "auto" and model.is_plain_gauss:
        from wakeplan.wakes.compiled.engine import CompiledEngine

        engine = CompiledEngine(model, cores)
    elif choice == "auto" and model.is_plain_gch:
        from wakeplan.wakes.compiled.gch_engine import GchEngine

        engine = GchEngine(model, cores)
    else:
        engine = FlorisEngine(model, cores)
    return UncertainDirection(engine) if model.direction_std_deg else engine
