from functools import partial

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import engine
from engine.formats.unit_rows import COLUMNS, cell_text, header, paste
from engine.models import MODELS
from engine.models.system.editing import arranging, backing, linking, lookup
from engine.models.system.editing.design import edited
from engine.models.system.editing.parts import editable
from engine.models.system.editing.unit_fields import set_field
from engine.presentation.diagram.blocks import Block
from engine.presentation.diagram.built_system import ADD, Editing, system_diagram
from engine.presentation.diagram.layout import laid_out
from engine.presentation.formatting import csv_text
from engine.scenario import example_scenario
from pages.state.history import History
from tests.support import DATA, close

BLANK = example_scenario("system", arranging.BLANK)
TEMPLATES = [example_scenario("system", example) for example in MODELS["system"].examples]
DYNAMIC = engine.read_scenario((DATA / "format-1" / "system-dynamic.json").read_text())


def share(design):
    spares, others = backing.spares_to_share(design), backing.other_jobs(design)
    backing.share_spare(design, spare=spares[0] if spares else "", also=others[0] if others else "")


FOR_UNITS = [
    *(partial(arranging.set_count, count=count) for count in (1, 2, 5)),
    partial(arranging.set_needed, needed=2),
    partial(arranging.rename, name="Pump"),
    arranging.split,
    lambda design: set_field(design.system, design.like_units(), "repair", 8),
]
FOR_BLOCKS = [
    arranging.add_in_series,
    arranging.add_in_parallel,
    arranging.duplicate,
    arranging.move_earlier,
    backing.add_standby,
    share,
    linking.add_common_cause,
    linking.add_dependency,
]
# What cannot be done, whatever the editor does. Any other refusal means that an action broke the system.
REFUSALS = (
    "needs at least one unit|first already|cannot need|can need 1 to|already used|no job of its own|is only for units "
    "with no|wait for its turn|failed from the start|not part of the structure|starts in two positions|must list"
    "|jobs of their own"
)


def after(case, selected, action, apart=frozenset()):
    design = edited(case.parameters, selected, set(apart), action)
    return case.with_parameters(**design.system), design


def boxes_of(case, apart=()):
    return laid_out(system_diagram(case.parameters, Editing(apart=apart, can_add=True)), 46).boxes


@pytest.mark.slow
@settings(max_examples=300)
@given(st.sampled_from([BLANK, BLANK, DYNAMIC, *TEMPLATES]), st.data())
def test_any_actions_leave_a_valid_system_and_undo_gives_back_the_one_before(case, data):
    history, apart, before = History(case), set(), [case.to_json()]
    for _ in range(data.draw(st.integers(1, 8))):
        selected = data.draw(st.sampled_from([box.part.selects for box in boxes_of(case, apart)]))
        actions = [arranging.delete] + ([] if lookup.is_link(selected) else FOR_BLOCKS)
        if selected == ADD:
            selected, actions = lookup.WHOLE, [arranging.add_in_series, arranging.add_in_parallel, backing.add_standby]
        elif any(unit.name == selected for unit in case.parameters.units):
            actions += FOR_UNITS
        try:
            case, design = after(case, selected, data.draw(st.sampled_from(actions)), apart)
        except engine.InputError as error:
            assert any(words in error.reason for words in REFUSALS.split("|")), error.reason
            continue
        apart = design.apart
        assert lookup.exists(editable(case.parameters), design.selected)
        drawn = {name for box in boxes_of(case, apart) if isinstance(box.part, Block) for name in box.part.units}
        assert drawn >= {unit.name for unit in case.parameters.units}
        if case != history.current:
            before.append(case.to_json())
        history.record(case)
    assert [history.move(-1).to_json() for _ in before[1:]] == before[-2::-1]
    assert history.move(len(before)) == case


@pytest.mark.parametrize(
    ("actions", "mean_life"),
    [
        ([arranging.add_in_series], 1 / 2),
        ([arranging.add_in_parallel], 3 / 2),
        ([backing.add_standby], 2),
        ([backing.add_standby, backing.add_standby], 3),
        ([backing.add_standby, arranging.delete], 1),
        ([backing.add_standby, arranging.add_in_series], 3 / 2),
        ([backing.add_standby, partial(arranging.set_count, count=2)], 5 / 2),
        ([partial(arranging.set_count, count=3), partial(arranging.set_needed, needed=2)], 5 / 6),
        ([partial(arranging.set_count, count=3), partial(arranging.set_count, count=1)], 1),
        ([partial(arranging.set_count, count=2), backing.add_standby], 3),
        ([partial(arranging.set_count, count=2), arranging.duplicate], 2 / 1 - 4 / 3 + 1 / 4),
        ([arranging.add_in_series, share], 1),
        ([linking.add_dependency], 1 / 2),
    ],
)
def test_an_action_builds_what_its_name_says(actions, mean_life):
    case, selected, apart = BLANK, "Unit 1", set()
    for action in actions:
        case, design = after(case, selected, action, apart)
        selected, apart = design.selected, design.apart
    close(engine.solve(case, [1]).measures["mttf"], mean_life * arranging.USUAL_MTBF, 1e-8)


def test_renaming_and_deleting_reach_every_mention():
    case, _ = after(engine.example("system-diesels"), "Diesel 1", partial(arranging.rename, name="Set"))
    system = case.parameters
    assert system.trains[0].of == system.teams[0].units == system.common_causes[0].units == ("Set 1", "Set 2")
    case, _ = after(case, "Set 2", arranging.delete)
    assert case.parameters.positions[0].units == ("Mains", "Set 1")
    system = after(case, "Set 1", arranging.delete)[0].parameters
    assert str(system.structure) == "all of (Mains)"
    assert not (system.positions or system.trains or system.teams or system.common_causes)


def test_blocks_never_overlap_and_sixty_units_stay_within_the_width():
    case = BLANK
    for _ in range(29):
        case, design = after(case, lookup.WHOLE, arranging.add_in_series)
        case, _ = after(case, design.selected, backing.add_standby, design.apart)
    blocks = [box for box in boxes_of(case) if isinstance(box.part, Block)]
    assert len(blocks) == 60 and max(box.x + box.width for box in blocks) < 50
    for index, one in enumerate(blocks):
        for other in blocks[:index]:
            beside = one.x >= other.x + other.width or other.x >= one.x + one.width
            assert beside or one.y >= other.y + other.height or other.y >= one.y + one.height


def pasted(case, text):
    return after(case, lookup.WHOLE, partial(paste, text=text, time_unit="h"))[0]


@pytest.mark.parametrize("case", [*TEMPLATES, DYNAMIC], ids=lambda case: case.name[:20])
def test_the_downloaded_table_pastes_back_unchanged(case):
    rows = [[cell_text(unit, key) for key in COLUMNS] for unit in editable(case.parameters)["units"]]
    assert pasted(case, csv_text(list(header("h").values()), rows)).parameters.units == case.parameters.units


@pytest.mark.parametrize("mark", ["\t", ";", ","])
def test_pasted_rows_change_known_units_and_add_new_ones_in_their_headers_units(mark):
    text = "\ufeffname|MTBF (years)|MTTR|Coverage (%)|\r\nUnit 1|2|8|\r\n\r\n'=Pump|4380 h||99.5\r\n".replace("|", mark)
    first, second = pasted(BLANK, text).parameters.units
    close([first.life.rate, first.repair.rate, second.life.rate], [1 / 17520, 1 / 8, 1 / 4380], 1e-15)
    assert (second.name, second.repair, second.coverage, first.coverage) == ("=Pump", None, 0.995, 1)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Pump;5", "paste a header row"),
        ("Name;Cost\nA;5", "no column called 'Cost'"),
        ("Name;MTBF (km)\nA;5", "unit of the column"),
        ("Name;MTBF\nA;5\nA;6", "row 3: 'A' has a row already"),
        ("Name;Repair time\nA;5", "row 2: 'A' is a new unit, and needs an MTBF"),
        ("Name;MTBF\nA;1,000", "row 2: MTBF: '1,000' has a comma"),
        ("Name;MTBF\nunit  1;5", "row 2: .* is nearly the name of 'Unit 1'"),
        ("Name,MTBF\nA,1,5", "row 2 has 3 cells"),
        ("Name;MTBF\n" + "A;5\n" * 201, "at most 200 units"),
        ("Name;MTBF\nA;5\nTotal;5", "row 3: 'Total' looks like a sum"),
        ("Name;MTBF;MTTR\nA;20.000;2,5", "row 2: '20.000' can be read two ways"),
    ],
    ids=range(11),
)
def test_rows_that_cannot_be_read_are_refused_by_row(text, message):
    with pytest.raises(engine.InputError, match=message):
        pasted(BLANK, text)


def test_rows_that_a_beta_factor_ties_cannot_differ():
    with pytest.raises(engine.InputError, match="'Valve A' shares a beta factor with 'Valve B'"):
        pasted(engine.example("system-valves"), "Name;MTBF\nValve A;100\nValve B;200")
    _, design = after(
        engine.example("system-valves"), lookup.WHOLE, partial(paste, text="Name;MTBF\nValve A;9", time_unit="h")
    )
    assert "Changed with them, by a beta factor: Valve B." in design.notes[0]


def test_like_units_stay_like_when_they_share_a_spare():
    case, design = after(BLANK, "Unit 1", partial(arranging.set_count, count=2))
    case, design = after(case, "Unit 1", backing.share_spare, design.apart)
    assert lookup.like_sets(editable(case.parameters), design.apart) == [["Unit 1", "Unit 2"], ["Spare 1"]]
