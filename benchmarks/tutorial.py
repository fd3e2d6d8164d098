"""The tutorial's plant, as the actions that build it. The browser test and the tutorial's pictures both follow them."""

from playwright.sync_api import Page, expect

from .browser import settle

# A click on the thing with this role and name; or a box's label, and what is typed into it.
STEPS = [
    ("tab", "Build"),
    ("button", "Start blank"),
    ("Name", "Mains"),
    ("MTBF (h)", "2/yr"),
    ("Repair time (h)", "2"),
    ("button", "Add a standby"),
    ("Name", "Diesel"),
    ("MTBF (h)", "1000"),
    ("Repair time (h)", "24"),
    ("Fails to start", "1%"),
    ("Tested every (h)", "1 month"),
    ("How many", "3"),
    ("Needed", "2"),
    ("button", "Add a unit in series with everything"),
    ("Name", "UPS"),
    ("MTBF (h)", "250000"),
    ("Repair time (h)", "8"),
    ("How many", "4"),
    ("Needed", "3"),
]


def perform(page: Page, step: tuple[str, str], patient: bool = True) -> None:
    """One who is not `patient` waits for the page only around a click."""
    what, text = step
    if what in ("tab", "button"):
        settle(page)
        page.get_by_role("tab" if what == "tab" else "button", name=text).first.click()
        if what == "button":
            expect(page.get_by_role("textbox", name="Name", exact=True).last).to_have_value(_NEW_NAMES[text])
    else:
        box = page.locator(".st-key-inspector").get_by_role("textbox", name=what, exact=True)
        box.fill(text)
        box.press("Enter")
    if patient or what in ("tab", "button"):
        settle(page)


_NEW_NAMES = {"Start blank": "Unit 1", "Add a standby": "Standby 1", "Add a unit in series with everything": "Unit 1"}
