"""`wakeplan.fetch`: download a site's forecast or past weather."""

from functools import partial
from pathlib import Path

from wakeplan.api.inputs import Folder, Inputs
from wakeplan.errors import InputError
from wakeplan.fetching.downloads import downloaded, is_whole_download
from wakeplan.fetching.queries import forecast_queries, history_queries, years_of
from wakeplan.fetching.service import WeatherQuery
from wakeplan.notes import counted, mention, taking_notes
from wakeplan.report.folder import Writer, prepare_folder, write_files
from wakeplan.study.load import StudySource, load_study


def fetch(study: StudySource, folder: Folder, *, years: str | int | None = None) -> list[Path]:
    """Download the forecast, or past weather, for the study's position from Open-Meteo.

    - `study`: a YAML file, a dict of its keys, or a `Study`.
    - `folder`: the folder to write the files in.
    - `years`: past years to download instead of the forecast, such as "1995-2024". Years that
      `folder` already holds are skipped.

    Returns the files' paths. Free use of Open-Meteo is non-commercial.
    """
    folder = Path(folder)
    prepare_folder(folder)
    with taking_notes():
        queries = queries_for(Inputs(load_study(study)), years)
        is_whole = {name: is_whole_download(folder / name, each) for name, each in queries.items()}
        if years is None:  # wind and waves replace the last forecast together, or not at all
            return write_files(folder, _writers(dict(downloaded(queries))))
        if count := sum(is_whole.values()):
            mention(f"{folder} already holds {counted(count, 'file')} of these years.")
        for name, content in downloaded({n: q for n, q in queries.items() if not is_whole[n]}):
            write_files(folder, _writers({name: content}))
    return [folder / name for name in queries]


def queries_for(inputs: Inputs, years: str | int | None = None) -> dict[str, WeatherQuery]:
    """The requests for a study's forecast, or for those `years` of its past weather."""
    if years is not None:
        return history_queries(*position_of(inputs), years_of(years))
    return forecast_queries(*position_of(inputs), inputs.site.timezone, inputs.minds_fog)


def position_of(inputs: Inputs) -> tuple[float, float]:
    """The site's latitude and longitude. A study that has none is refused."""
    site = inputs.site
    if site.latitude is None or site.longitude is None:
        raise InputError(
            "Nothing in the study says where the site is, so its weather can't be fetched. Set "
            "site.latitude and site.longitude"
        )
    return site.latitude, site.longitude


def _writers(contents: dict[str, bytes]) -> dict[str, Writer]:
    return {name: partial(Path.write_bytes, data=each) for name, each in contents.items()}
