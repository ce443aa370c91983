"""Units of money, as in k€, USD '000 or ct/kWh."""

import re

from wakeplan.notes import warn

#: Each currency's other spellings. A bare $ is any dollar.
CURRENCIES = {
    "EUR": "€ euro euros",
    "GBP": "£",
    "USD": "us$",
    "$": "dollars",
    "DKK": "",
    "NOK": "",
    "SEK": "",
    "PLN": "zł",
    "CHF": "",
    "AUD": "",
    "CAD": "",
    "TWD": "",
    "JPY": "",
    "KRW": "",
    "CNY": "rmb",
}
SCALES = {
    1e3: "k t tsd thousand thousands 000 000s 1000 1000s",
    1e6: "m mn mio million millions",
    0.01: "c ct cts cent cents p pence øre öre ore",
}
MWH_PER = {"mwh": 1.0, "kwh": 1e-3, "gwh": 1e3}

_CODE_OF = {
    spelling: code
    for code, more in CURRENCIES.items()
    for spelling in (code.lower(), *more.split())
}
_SCALE_OF = {word: scale for scale, words in SCALES.items() for word in words.split()}
_SCALE = "|".join(_SCALE_OF)
_MONEY = re.compile(
    rf"(?:({_SCALE})(?:of)?)?({'|'.join(map(re.escape, _CODE_OF))})?(?(1)|({_SCALE})?)"
    rf"(?:(?:per)?({'|'.join(MWH_PER)}))?"
)


def read_money(text: str, per_energy: bool) -> tuple[float, str] | None:
    """Read a unit of money as its size and its currency (blank if not stated); None if not one.

    The size converts to whole units of money, or to money per MWh if `per_energy`.
    """
    found = _MONEY.fullmatch(re.sub(r"[^\w€$£]|_", "", text.lower()))
    if not found:
        return None
    before, currency, after, energy = found.groups()
    scale = before or after or ""
    is_cents = _SCALE_OF.get(scale) == 0.01
    stands_alone = scale == "k" or (len(scale) > 3 and scale.isalpha()) or scale.startswith("000")
    if (energy and not per_energy) or (per_energy and is_cents > bool(energy)):
        return None
    if not (currency or energy or stands_alone):
        return None
    return _SCALE_OF.get(scale, 1) / MWH_PER.get(energy, 1), _CODE_OF.get(currency, "")


def warn_of_other_currency(source: str, stated: str, of_study: str) -> None:
    codes = {_CODE_OF.get(each.lower(), each) for each in (stated, of_study)}
    are_dollars = "$" in codes and all(code.endswith(("$", "D")) for code in codes)
    if stated and len(codes) > 1 and not are_dollars:
        warn(
            f"{source} is in {stated} and the study in {of_study}, and nothing is converted. Give "
            'all money in one currency, and name it in the study\'s key "currency"'
        )
