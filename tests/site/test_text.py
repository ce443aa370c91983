"""Text comes back as it was saved, also where a detector of encodings has little to go on."""

import pytest

from wakeplan.errors import InputError
from wakeplan.site.text import decode

TEXTS = {
    "empty": "",
    "tiny": "x,y\n0,0\n",
    "one letter": "name: Côte\nseed: 3\n",
    "one sign": "currency: €\n",
    "punctuation": "-1.5e-3,+2;[3]|{4}<5>#$%&*\n" * 40 + "±",
    "terminal codes": "name: \x1b[31mSør\x1b[0m\n",
    "one sign far in": "time,speed\n" + "2020-01-01 00:00,5.5\n" * 500_000 + "°",
}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32", "cp1252"])
@pytest.mark.parametrize("name", TEXTS)
def test_text_reads_as_it_was_saved(name, encoding):
    for text in (TEXTS[name], TEXTS[name] + "\n"):  # only an even length could be UTF-16
        is_same = decode(text.encode(encoding), "a.csv") == text
        assert is_same


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
def test_utf_16_needs_no_byte_order_mark(encoding):
    text = "name,x,y\nSør 1,0,0\nSør 2,0,1440\n"
    assert decode(text.encode(encoding), "a.csv") == text


@pytest.mark.parametrize("data", [bytes(100), bytes(range(256)), b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR"])
def test_a_binary_file_is_refused(data):
    with pytest.raises(InputError, match=r"a\.csv: this is (not a text file|an image)"):
        decode(data, "a.csv")
