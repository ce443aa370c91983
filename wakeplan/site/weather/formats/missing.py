"""The values of a NetCDF variable that the CF conventions mark as missing or as bad."""

from typing import TYPE_CHECKING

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
    least, *_, most = np.ravel(attrs.get("valid_range", [None, None]))
    for limit, is_past in (
        (attrs.get("valid_min", least), np.less),
        (attrs.get("valid_max", most), np.greater),
    ):
        # CF gives limits as the values are stored, but a fraction can't be one of whole numbers.
        if (kind := np.asarray(limit).dtype.kind) in "iuf":
            is_invalid |= is_past(values if kind == "f" != stored_as.kind else stored, limit)
    return (
        variable.copy(data=np.where(is_invalid, np.nan, values)) if is_invalid.any() else variable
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
