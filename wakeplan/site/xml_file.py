"""XML files: KML layouts and WAsP turbines."""

import re
from xml.etree import ElementTree

from wakeplan.errors import InputError


def read_xml(text: str, source: str) -> ElementTree.Element:
    """Parse XML and return its root element, with the namespaces removed from all tags."""
    if "<!ENTITY" in text:  # they can swell a small file past any limit
        raise InputError(
            f"{source}: it declares entities, which are not read. Save it without its <!ENTITY> "
            "declarations"
        )
    try:
        root = ElementTree.fromstring(re.sub(r"^\s*<\?xml.*?\?>", "", text, count=1))
    except ElementTree.ParseError as error:
        raise InputError(f"{source}: not valid XML ({error}). Save it again") from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return root
