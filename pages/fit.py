from pages.drawing import display
from pages.fitting.findings import findings
from pages.fitting.source import life_data
from pages.state.address import follow_redirect

follow_redirect()

with display.problems_shown():
    if found := life_data():
        findings(*found)
