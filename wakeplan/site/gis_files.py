"""Shapefiles, GeoPackages and other GIS files, read with pyogrio as a table of their points."""

import glob
import re
import tempfile
from pathlib import Path

from wakeplan.errors import InputError, missing_extra, nearest_hint
from wakeplan.files import require_file
from wakeplan.site.map_files import LAYER, MapPoints, Point, map_points

#: The first bytes of a shapefile, a GeoPackage, FlatGeobuf and a MapInfo table. GDAL is given no
#: other format, since some of them can point to the network.
_SIGNATURE = re.compile(rb"\0\0\x27\x0a|SQLite format 3\0|fgb\x03|!table")
#: The files that a shapefile or a MapInfo table needs beside it.
_COMPANIONS = (".shp", ".shx", ".dbf", ".prj", ".cpg", ".dat", ".map", ".id", ".ind")
#: A file's name and its bytes.
Files = list[tuple[str, bytes]]


def is_gis_file(data: bytes) -> bool:
    return bool(_SIGNATURE.match(data))


def with_companions(path: Path, limit_bytes: int) -> Files:
    """Read a GIS file together with the files beside it, such as a shapefile's .dbf and .prj."""
    alike = path.parent.glob(f"{glob.escape(path.stem)}.*")
    is_one_file = path.suffix.lower() not in (".shp", ".shx", ".tab")
    paths = {
        path,
        *(each for each in alike if each.suffix.lower() in _COMPANIONS and not is_one_file),
    }
    for each in paths:
        require_file(each, limit_bytes)
    return [(str(each), each.read_bytes()) for each in sorted(paths)]


def gis_points(files: Files, source: str, layer: str | None) -> MapPoints:
    """Read the points in GIS files: those of every layer, or only those of `layer`."""
    try:
        import pyogrio
        from pyogrio.errors import DataLayerError, DataSourceError
    except ImportError:
        raise missing_extra(source, "a shapefile or GeoPackage", "gis", "pyogrio") from None

    points, others, projections, names = list[Point](), 0, dict[str, str | None](), []
    with tempfile.TemporaryDirectory() as folder:
        # pyogrio takes a "!" in a path for the end of an archive's name.
        paths = [Path(folder) / re.split(r"[/\\]", name)[-1].replace("!", "") for name, _ in files]
        if len(set(paths)) < len(paths):
            raise InputError(
                f"{source}: the archive's folders hold files with the same name. Unpack it and "
                "name one file"
            )
        maps = []
        for path, (_, data) in zip(paths, files, strict=True):
            path.write_bytes(data)
            if is_gis_file(data) and path.suffix.lower() != ".shx":  # an index starts as a map does
                maps.append(path)
        try:
            for path, name in (
                (p, n) for p in maps for n, shape in pyogrio.list_layers(p) if shape
            ):
                names.append(name)
                if layer in (None, name):
                    own, count, crs = _layer_points(path, name)
                    points, others = points + own, others + count
                    projections |= {name: crs} if own else {}
        except (DataSourceError, DataLayerError, UnicodeError) as error:
            reason = str(error).replace(f"{folder}/", "").split(". ")[0][:200]
            raise InputError(
                f"{source}: this GIS file can't be read ({reason}). Export it again, and keep a "
                "shapefile's .shx, .dbf and .prj beside it"
            ) from None
    if layer is not None and layer not in names:
        raise InputError(f'{source}: no layer "{layer}". {nearest_hint(layer, names)}')
    if len(set(projections.values())) > 1:
        raise InputError(
            f"{source}: its layers {', '.join(projections)} are in different projections. Export "
            "them in one, or name the turbines' layer in tables.layout.sheet"
        )
    return map_points(points, others, next(iter(projections.values()), None), source)


def _layer_points(path: Path, layer: str) -> tuple[list[Point], int, str | None]:
    """A layer's points, the number of its other features, and its projection."""
    import shapely
    from pyogrio import raw

    meta, _, shapes, columns = raw.read(path, layer=layer, force_2d=True, datetime_as_string=True)
    points, others = list[Point](), 0
    for at, shape in enumerate(shapely.from_wkb(shapes, on_invalid="ignore")):
        if not isinstance(shape, shapely.Point | shapely.MultiPoint) or shape.is_empty:
            others += 1
            continue
        own = {
            name: cells[at : at + 1].tolist()[0]
            for name, cells in zip(meta["fields"], columns, strict=True)
        }
        places = shapely.get_coordinates(shape).tolist()
        points += [
            Point((own if len(places) == 1 else {}) | {LAYER: layer}, each) for each in places
        ]
    # GeoPackage has a projection that stands for none.
    return points, others, None if "Undefined" in (meta["crs"] or "Undefined") else meta["crs"]
