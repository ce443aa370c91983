"""What sweeps and repeated calls reuse: the weather as read, and the farm's power in it.

Each is kept under a digest of all that it depends on, so a changed file or key is read again.
"""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from pickle import PickleError
from typing import Any

import joblib

from wakeplan.files import sha256_of
from wakeplan.ledger.losses import LossModel
from wakeplan.memo import Memo
from wakeplan.notes import Notes, run_with_notes
from wakeplan.site.export_limit import ExportLimit
from wakeplan.site.prices import Prices
from wakeplan.site.weather.formats.detect import require_weather_file
from wakeplan.site.weather.load import merged, read_sources, weather_paths
from wakeplan.site.weather.quality import warn_of_oddities
from wakeplan.site.weather.record import Weather
from wakeplan.site.weather.settings import SiteSettings, WeatherSettings
from wakeplan.site.weather.source import Source
from wakeplan.wakes.engine import Engine
from wakeplan.wakes.production import Production
from wakeplan.wakes.store import Store

#: The number of most recently used entries that each cache below keeps.
KEPT = 2


@dataclass(frozen=True, eq=False)
class WeatherFiles:
    """The weather sources as read, with the notes from reading them, which every run repeats."""

    sources: list[Source]
    notes: Notes

    def record(self) -> Weather:
        """The sources merged into one hourly weather record."""
        weather, notes = self._merged
        notes.pass_on()
        return weather

    @cached_property
    def _merged(self) -> tuple[Weather, Notes]:
        def merge() -> Weather:
            weather = merged(self.sources)
            warn_of_oddities(weather)
            return weather

        return run_with_notes(merge)


_files: Memo[str, WeatherFiles] = Memo(KEPT)
_productions: Memo[tuple[Weather, str], Production] = Memo(KEPT)
_losses: Memo[tuple[Production, str], LossModel] = Memo(KEPT)


def weather_files(
    settings: WeatherSettings, site: SiteSettings, hub_height_m: float, data: Any
) -> WeatherFiles:
    """Read the weather from `data` if given, or else the files of `settings`. Reads are cached."""
    contents = []
    for path in (path for entry in settings.file if data is None for path in weather_paths(entry)):
        require_weather_file(path)
        contents.append((str(path), sha256_of(path)))
    keys = (
        settings.model_dump_json(exclude_unset=True),
        settings.reads("visibility"),
        site.model_dump_json(include={"timezone", "latitude", "longitude"}),
    )

    def read() -> WeatherFiles:
        return WeatherFiles(*run_with_notes(read_sources, settings, site, hub_height_m, data))

    try:
        key = joblib.hash((keys, hub_height_m, contents, data))
    except (PickleError, TypeError, ValueError, NotImplementedError, AttributeError):
        files = read()  # data with no digest, such as a Dataset on an open stream
    else:
        files = _files.get(key, read)
    files.notes.pass_on()
    return files


def loss_model(
    engine: Engine, weather: Weather, prices: Prices, limit: ExportLimit | None, cache: Path
) -> LossModel:
    model = joblib.hash((engine.name, engine.cores, engine.model, limit, str(cache.absolute())))
    store = Store(engine, cache.absolute())
    production = _productions.get(
        (weather, model), lambda: Production(engine, weather, limit, store)
    )
    return _losses.get((production, joblib.hash(prices)), lambda: LossModel(production, prices))
