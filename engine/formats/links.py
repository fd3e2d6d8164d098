"""Links: `?v=1&s=TOKEN&tab=NAME`. The token is zlib-compressed JSON in URL-safe base64, and holds
every value. zlib's checksum tells a damaged link from a different scenario."""

import base64
import json
import re
import zlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import parse_qsl, urlencode, urlsplit

from ..errors import InputError, LimitError, quoted
from ..scenario import Scenario, load_json, parse_scenario

VERSION = "1"
MOST_TOKEN_CHARACTERS = 30_000
MOST_UNPACKED_BYTES = 1_000_000
MOST_COMPARED = 6
_EXTRAS = {"study": dict, "view": dict, "fits": list, "report": dict}
_DAMAGED = "this link is damaged, perhaps cut short when it was copied; ask for it again"


@dataclass(frozen=True)
class Shared:
    scenario: Scenario
    baseline: Scenario | None = None
    compared: tuple[Scenario, ...] = ()
    tab: str = ""
    # As plain data: the open study, how the tab is shown, the fits that the scenario holds, and a report's own words.
    extras: Mapping[str, Any] = field(default_factory=dict)


def to_query(shared: Shared) -> dict[str, str]:
    payload = {
        "scenario": shared.scenario.to_mapping(),
        "baseline": shared.baseline and shared.baseline.to_mapping(),
        "compared": [scenario.to_mapping() for scenario in shared.compared],
        **{key: value for key, value in shared.extras.items() if value},
    }
    text = json.dumps(payload, separators=(",", ":"), ensure_ascii=False).encode()
    token = base64.urlsafe_b64encode(zlib.compress(text, zlib.Z_BEST_COMPRESSION)).decode().rstrip("=")
    if len(token) > MOST_TOKEN_CHARACTERS or len(text) > MOST_UNPACKED_BYTES:
        raise LimitError(f"this is too large for a link of {MOST_TOKEN_CHARACTERS:,} characters; save it as a file")
    return {"v": VERSION, "s": token} | ({"tab": shared.tab} if shared.tab else {})


def to_link(page_url: str, shared: Shared) -> str:
    return f"{page_url}?{urlencode(to_query(shared))}"


def from_query(query: Mapping[str, str]) -> Shared:
    version, token = query.get("v", ""), query.get("s", "")
    if version != VERSION and version.isdecimal() and version.strip("0"):
        raise InputError(f"this link has version {quoted(version)}, newer than this Standby Lab reads; please upgrade")
    if len(token) > MOST_TOKEN_CHARACTERS:
        raise LimitError(f"this link is too long: the limit is {MOST_TOKEN_CHARACTERS:,} characters")
    if version != VERSION or not re.fullmatch(r"[\w-]+=*", token, re.ASCII):
        raise InputError(_DAMAGED)
    payload = load_json(_unpacked(token))
    if (
        not isinstance(payload, dict)
        or "scenario" not in payload
        or payload.keys() - {"scenario", "baseline", "compared", *_EXTRAS}
    ):
        raise InputError(_DAMAGED)
    baseline, compared = payload.get("baseline"), payload.get("compared", [])
    if not isinstance(compared, list) or len(compared) > MOST_COMPARED:
        raise InputError(_DAMAGED)
    extras = {key: payload[key] for key in _EXTRAS if key in payload}
    if not all(isinstance(value, _EXTRAS[key]) for key, value in extras.items()):
        raise InputError(_DAMAGED)
    return Shared(
        parse_scenario(payload["scenario"]),
        None if baseline is None else parse_scenario(baseline),
        tuple(map(parse_scenario, compared)),
        query.get("tab", ""),
        extras,
    )


def is_link(text: str) -> bool:
    return text.lstrip().lower().startswith(("http://", "https://", "?v="))


def from_link(link: str) -> Shared:
    """Reads the link itself; nothing is fetched."""
    try:
        query = dict(parse_qsl(urlsplit(link.strip()).query, max_num_fields=50))
    except ValueError:
        raise InputError(_DAMAGED) from None
    if not query.keys() & {"v", "s"}:
        raise InputError("this link holds no scenario; copy it from the dashboard's address bar")
    return from_query(query)


def _unpacked(token: str) -> str:
    unpacker = zlib.decompressobj()
    try:
        content = unpacker.decompress(base64.urlsafe_b64decode(token + "=="), MOST_UNPACKED_BYTES + 1)
        whole = unpacker.eof and not unpacker.unused_data
        text = content.decode() if whole else ""
    except (ValueError, zlib.error):
        raise InputError(_DAMAGED) from None
    if len(content) > MOST_UNPACKED_BYTES:
        raise LimitError(f"this link is too large: it unpacks to over {MOST_UNPACKED_BYTES:,} bytes")
    if not whole:
        raise InputError(_DAMAGED)
    return text
