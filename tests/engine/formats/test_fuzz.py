"""Whatever a reader is given, it returns a value or raises InputError with a one-line message."""

import base64
import copy
import io
import json
import zipfile
import zlib
from contextlib import contextmanager

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import engine
from engine.formats.links import Shared, from_link, to_link
from engine.schema.parameters import get, put
from tests.engine.formats.test_galileo import TREE
from tests.engine.life_data.reading.test_reading import SAME
from tests.engine.life_data.reading.test_records import CASES, LAYOUTS

pytestmark = pytest.mark.slow

EXAMPLES = list(engine.examples().values())
PIECES = [
    b"",
    b'"',
    b";",
    b",",
    b"\t",
    b"\n",
    b"\r",
    b"\0",
    b"\xff\xfe",
    b"=",
    b"-",
    b"1e999",
    b"1e-999",
    b"0",
    b"9" * 400,
]
PIECES += [b"{", b"[", b"#", b"/*", b"nan", b" ", b"%", "²٣".encode(), b"\\ud800", b"sep=", b"(", b"F", b"wsp", b"0of0"]
many = settings(max_examples=300)

json_values = st.recursive(
    st.none()
    | st.booleans()
    | st.integers()
    | st.floats()
    | st.text(max_size=8)
    | st.sampled_from(["weibull", "all", "mixture"]),
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(st.sampled_from(["family", "kind", "of", "needs", "name", "x"]), inner, max_size=3)
    ),
    max_leaves=5,
)


@st.composite
def mutated(draw, samples):
    content = draw(st.sampled_from(samples))
    for _ in range(draw(st.integers(1, 4))):
        at = draw(st.integers(0, len(content)))
        patch = draw(st.sampled_from(PIECES) | st.binary(max_size=3))
        content = content[:at] + patch + content[at + draw(st.sampled_from([0, 0, 1, 3, 20, 10**6])) :]
    return content


def paths(data, path=()):
    items = data.items() if isinstance(data, dict) else enumerate(data) if isinstance(data, list) else ()
    return [found for key, value in items for found in [(*path, key), *paths(value, (*path, key))]]


@st.composite
def rearranged(draw):
    mapping = draw(st.sampled_from(EXAMPLES)).to_mapping()
    places = st.sampled_from(paths(mapping))
    path, value = draw(places), draw(json_values | places.map(lambda other: copy.deepcopy(get(mapping, other))))
    put(mapping, path, value) if draw(st.integers(0, 4)) else get(mapping, path[:-1]).pop(path[-1])
    return mapping


@contextmanager
def refusal_allowed():
    try:
        yield
    except engine.InputError as error:
        assert len(str(error).encode().splitlines()) == 1
        assert len(str(error)) < 2000


def read_and_save(content):
    scenario = engine.read_scenario(content, warn=len)
    assert engine.read_scenario(scenario.to_json().encode()) == scenario


@many
@given(rearranged())
def test_scenarios_with_a_value_out_of_place(mapping):
    with refusal_allowed():
        read_and_save(json.dumps(mapping).encode())


@many
@given(mutated([scenario.to_json().encode() for scenario in EXAMPLES]))
def test_damaged_scenario_files(content):
    with refusal_allowed():
        read_and_save(content)


@many
@given(mutated([TREE.encode(), TREE.encode("utf-16")]))
def test_damaged_fault_trees(content):
    with refusal_allowed():
        read_and_save(content)


@many
@given(mutated([to_link("http://127.0.0.1/a", Shared(EXAMPLES[0])).encode()]), rearranged() | json_values, json_values)
def test_damaged_links(link, scenario, other):
    with refusal_allowed():
        from_link(link.decode("latin-1"))
    token = base64.urlsafe_b64encode(zlib.compress(json.dumps({"scenario": scenario, "compared": other}).encode()))
    with refusal_allowed():
        from_link(f"?v=1&s={token.decode()}")


def read_and_fit(content):
    json.dumps(engine.fit(content).to_mapping(), allow_nan=False)


@many
@given(
    mutated(
        [text if isinstance(text, bytes) else text.encode() for text in (*SAME.values(), "h\n1,5\n2\n", "5 F\n6 S\n")]
    )
)
def test_damaged_life_data(content):
    with refusal_allowed():
        read_and_fit(content)


@many
@given(mutated([text.encode() for text in (*(case["csv"] for case in CASES), *(each[0] for each in LAYOUTS.values()))]))
def test_damaged_records_of_every_kind(content):
    with refusal_allowed():
        read_and_fit(content)


@settings(max_examples=60)
@given(st.data())
def test_workbooks_damaged_inside(data):
    saved = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(SAME["workbook"])) as whole, zipfile.ZipFile(saved, "w") as damaged:
        victim = data.draw(st.sampled_from(whole.namelist()))
        for name in whole.namelist():
            damaged.writestr(name, data.draw(mutated([whole.read(name)])) if name == victim else whole.read(name))
    with refusal_allowed():
        read_and_fit(saved.getvalue())


@settings(max_examples=60)
@given(
    st.lists(
        st.tuples(st.floats(1e-30, 1e30) | st.integers(0, 9), st.sampled_from("FS"), st.integers(0, 10**9)),
        min_size=1,
        max_size=6,
    )
)
def test_any_valid_life_data_is_fitted_or_explained(rows):
    with refusal_allowed():
        read_and_fit("\n".join(["time,status,count", *(",".join(map(str, row)) for row in rows)]).encode())
