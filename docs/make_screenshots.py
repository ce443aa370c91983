"""Remakes the manual's pictures of the desk: `python -m docs.make_screenshots [FOLDER]`."""

import sys
import tempfile
from pathlib import Path

from tests.desk.browser import Keyboard, chromium
from tests.desk.sites import served


def make_screenshots(out):
    """Go through the example's Monday, as docs/desk-tutorial.md does."""
    with tempfile.TemporaryDirectory() as folder, served(folder) as (_, client), chromium() as web:
        page = web.new_page(viewport={"width": 1180, "height": 1130})
        user = Keyboard(page)

        def save(name):
            page.evaluate("document.activeElement.blur(); scrollTo(0, 0)")
            page.screenshot(path=out / name)

        page.goto(str(client.base_url))
        user.wait_for_plan()
        save("desk-morning.png")
        user.issue()

        phone = web.new_page(viewport={"width": 390, "height": 640})
        phone.goto(f"{client.base_url}vessels/0")
        phone.screenshot(path=out / "desk-skipper.png")

        user.skip_to("2011-06-06 11:45")
        user.fill("fault", {"turbine": "T13"})
        user.press("Report and plan again")
        user.wait_for_plan()
        page.set_viewport_size({"width": 1180, "height": 900})
        save("desk-fault.png")


if __name__ == "__main__":
    make_screenshots(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parent)
