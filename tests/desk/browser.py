"""Using the desk in Chromium, which must be on the PATH, with nothing but the keyboard."""

import shutil
from contextlib import contextmanager

from playwright.sync_api import expect, sync_playwright

#: The first plan after an installation also compiles the planner.
PLAN_TIMEOUT_MS = 600_000
MOST_TABS = 300


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=shutil.which("chromium") or shutil.which("chromium-browser")
        )


class Keyboard:
    """A user who reaches every control with Tab, and works it with Enter, Space and letters."""

    def __init__(self, page):
        self.page = page

    def reach(self, control):
        handle = control.element_handle()
        for _ in range(MOST_TABS):
            if handle.evaluate("node => node === document.activeElement"):
                return
            self.page.keyboard.press("Tab")
        raise AssertionError(f"Tab does not reach {control}")

    def go(self, name, role="link", within=None):
        """Follow a link or press a button, and wait for the page that it leads to."""
        self.reach((within or self.page).get_by_role(role, name=name, exact=True).first)
        with self.page.expect_navigation():
            self.page.keyboard.press("Enter")

    def press(self, name, within=None):
        self.go(name, "button", within)

    def fill(self, form, fields):
        """Type into a form's fields, by their names. A choice is typed by its first letters."""
        for name, text in fields.items():
            self.reach(field := self.page.locator(f"#{form}-form [name='{name}']"))
            if field.evaluate("node => node.type") == "checkbox":
                self.page.keyboard.press("Space")
            else:  # Tab has selected what the field held
                self.page.keyboard.type(text)

    def upload(self, form, path):
        self.reach(self.page.locator(f"#{form}-form [type=file]"))
        # Chromium begins to intercept choosers a moment after it is asked, so ask early.
        self.page.on("filechooser", lambda _: None)
        self.page.wait_for_timeout(500)
        with self.page.expect_file_chooser() as chooser:
            self.page.keyboard.press("Space")
        chooser.value.set_files(path)

    def wait_for_plan(self):
        """Wait until the page has loaded itself again with the finished plan."""
        expect(self.page.locator("#status:not([data-was-busy])")).to_be_attached(
            timeout=PLAN_TIMEOUT_MS
        )
        self.page.wait_for_load_state()

    def skip_to(self, time):
        """Put the example's clock forward, and open today's page."""
        self.go("example site")
        self.fill("clock", {"time": time})
        self.press("Put the clock forward")
        self.wait_for_plan()
        self.go("Today")
        self.wait_for_plan()

    def issue(self):
        number = self.page.locator("#plan-state").get_attribute("data-plan")
        self.press(f"Issue plan {number}")
        expect(self.page.locator("#plan-state")).to_contain_text(f"Plan {number} was issued")
        return number
