"""A visitor without a browser: it speaks Streamlit's protocol to a dashboard on loopback."""

import json
from collections.abc import AsyncIterator, Mapping
from contextlib import asynccontextmanager
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import urlencode

from streamlit.proto.Alert_pb2 import Alert
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection, connect
from websockets.typing import Subprotocol

import engine
from engine.formats.links import Shared, to_query
from engine.presentation.formatting import measure_text


@dataclass
class Seen:
    figures: list[str] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    boxes: dict[str, str] = field(default_factory=dict)  # the id of each box, by its label
    previews: dict[str, Any] = field(default_factory=dict)  # the live sliders' component: its ids and its data


class Visitor:
    def __init__(self, socket: ClientConnection) -> None:
        self._socket, self._last = socket, BackMsg()

    async def open(self, scenario: engine.Scenario, tab: str = "", typed: Mapping[str, float] | None = None) -> Seen:
        request = BackMsg()
        request.rerun_script.page_name = scenario.model
        request.rerun_script.query_string = urlencode(to_query(Shared(scenario, tab=tab)))
        for box, value in (typed or {}).items():
            request.rerun_script.widget_states.widgets.add(id=box, string_value=str(value))
        self._last = request
        return await self._seen(request)

    async def drag(self, seen: Seen, answers: int) -> tuple[int, list[str]]:
        """Asks for previews of the first input after the mission time, as the browser does. Gives their number, and
        any errors."""
        name, slider = list(seen.previews["data"]["sliders"].items())[1]
        have, errors = list[str](), list[str]()
        for number in range(answers):
            ask = {"slider": name, "version": seen.previews["data"]["version"], "near": slider["current"]}
            request = BackMsg.FromString(self._last.SerializeToString())
            request.rerun_script.fragment_id = seen.previews["fragment"]
            message = json.dumps({"message": ask | {"have": have, "at": number}})
            request.rerun_script.widget_states.widgets.add(id=seen.previews["id"], json_value=message)
            answered = await self._seen(request)
            have += answered.previews["data"]["answer"]["frames"]
            errors += answered.errors
        return len(have), errors

    async def _seen(self, request: BackMsg) -> Seen:
        await self._socket.send(request.SerializeToString())
        seen = Seen()
        while not (message := ForwardMsg.FromString(await self._socket.recv(decode=False))).HasField("script_finished"):
            element = message.delta.new_element
            if element.HasField("metric"):
                seen.figures.append(element.metric.body.replace("\\", "").replace("\u2060", ""))
            elif element.bidi_component.component_name == "standby_lab_live":
                live, fragment = element.bidi_component, message.delta.fragment_id
                seen.previews = {"id": live.id, "fragment": fragment, "data": json.loads(live.json)}
            elif element.HasField("text_input"):
                seen.boxes[element.text_input.label] = element.text_input.id
            elif element.HasField("exception") or element.alert.format == Alert.ERROR:
                seen.errors.append(element.exception.message or element.alert.body)
        return seen


@asynccontextmanager
async def visitor(url: str) -> AsyncIterator[Visitor]:
    address = f"{url.replace('http', 'ws', 1)}/_stcore/stream"
    async with connect(
        address, subprotocols=[Subprotocol("streamlit")], proxy=None, max_size=None, ping_interval=None
    ) as socket:
        yield Visitor(socket)


def own_case(number: int, step: int) -> tuple[engine.Scenario, str]:
    """A scenario that no other visitor has, and the first figure that its page must show."""
    names = ("shared-spare", "series-coverage", "k-out-of-n", "switch-reboot", "aging-2", "system-pumps")
    example = engine.example(names[number % len(names)])
    scenario = example.changed({("mission_time",): example.mission_time * (1 + number / 20 + step / 1000)})
    return scenario, measure_text(engine.solve(scenario, [1]), "mission_reliability")
