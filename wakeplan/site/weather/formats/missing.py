"""Masking NetCDF values outside their valid range, and reading CF's quality flags."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    import xarray as xr


def without_invalid(variable: "xr.DataArray") -> "xr.DataArray":
    """`variable` with NaN outside its valid range, and where nothing was ever written.

    xarray has read `_FillValue` and `missing_value` already, but it knows neither of these.
    """
    from netCDF4 import default_fillvals

    attrs, encoding = variable.attrs, variable.encoding
    if variable.dtype.kind not in "iuf":
        return variable
    values, stored_as = variable.to_numpy(), np.dtype(encoding.get("dtype", variable.dtype))
    stored = values
    if "scale_factor" in encoding or "add_offset" in encoding:
        stored = (values - encoding.get("add_offset", 0.0)) / encoding.get("scale_factor", 1.0)
        stored = np.rint(stored) if stored_as.kind in "iu" else stored
    is_invalid = np.zeros(values.shape, bool)
    if "_FillValue" not in encoding and stored_as.itemsize > 1:
        is_invalid |= stored == default_fillvals.get(stored_as.str[1:])
    least, most, are_floats = _valid_range(attrs)
    if least <= most:  # the range of an unsigned variable may be written with signs
        is_outside, is_outside_unpacked = ((x < least) | (x > most) for x in (stored, values))
        # CF gives the range as the values are stored, but some files give it unpacked.
        fits_only_unpacked = not is_outside_unpacked.any() and is_outside.mean() > 0.5
        is_unpacked = (are_floats and stored_as.kind != "f") or fits_only_unpacked
        is_invalid |= is_outside_unpacked if is_unpacked else is_outside
    return (
        variable.copy(data=np.where(is_invalid, np.nan, values)) if is_invalid.any() else variable
    )


def _valid_range(attrs: Mapping[Any, Any]) -> tuple[float, float, bool]:
    """A NetCDF variable's lowest and highest valid values, and whether they are floats."""
    pair = np.ravel(attrs.get("valid_range", []))
    least, most = (
        pair if len(pair) == 2 else (attrs.get(key, "") for key in ("valid_min", "valid_max"))
    )
    kinds = [np.asarray(each).dtype.kind for each in (least, most)]
    return (
        least if kinds[0] in "iuf" else -np.inf,
        most if kinds[1] in "iuf" else np.inf,
        "f" in kinds,
    )


def flags_in_words(values: np.ndarray, flag: "xr.DataArray") -> np.ndarray:
    """The `values` of a flag variable, as the words that its attributes give them."""
    meanings = str(flag.attrs.get("flag_meanings", "")).split()
    masks = np.ravel(flag.attrs.get("flag_masks", [-1] * len(meanings)))
    codes = np.ravel(flag.attrs.get("flag_values", flag.attrs.get("flag_masks", [])))
    words = values.astype(object)
    for value in np.unique(values[np.isfinite(values)]) if values.dtype.kind in "iuf" else ():
        said = [
            meaning
            for meaning, mask, code in zip(meanings, masks, codes, strict=False)
            if codes.dtype.kind in "iuf" and int(value) & int(mask) == code
        ]
        words[values == value] = " ".join(said) or value
    return words
