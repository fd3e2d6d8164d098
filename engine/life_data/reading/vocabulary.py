"""The words that people put in headers and status cells."""

import re


def _words(text: str) -> frozenset[str]:
    return frozenset(word.replace("_", " ") for word in text.split())


FAILED = _words("f fail failed failure failures dead died broken event uncensored exact")
SUSPENDED = _words(
    "s c rc susp suspended suspension cens censor censored right_censored survived survivor running alive "
    "working unfailed not_failed"
)
YES, NO = _words("yes y true"), _words("no n false")
TIME = _words(
    "time times t ttf tbf ttr hours hour hrs hr h minutes min seconds days weeks months years age life lifetime "
    "duration cycles megacycles kilocycles distance km miles mileage odometer runtime zeit stunden temps heures"
)
STATUS = _words(
    "status state event failed failure fail censored censor censoring cens suspended suspension category type "
    "outcome result indicator delta f_s f_c f_or_s"
)
COUNT = _words(
    "count counts quantity qty freq frequency weight weights n number units amount anzahl number_of_units "
    "no_of_units n_units num_units unit_count number_in_state number_in_group"
)
# Columns that say nothing about lives.
ASIDE = _words(
    "id serial no unit item index row site plant location line batch lot model note notes comment comments "
    "remark remarks operator source name date tag asset"
)
MISSING = _words("n_a na nan inf infinity null none unknown")


def key(text: str) -> str:
    """Lower case, with single spaces for whatever stands between the words."""
    return " ".join(re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", text).casefold()))


def mentions(header: str, words: frozenset[str]) -> bool:
    return not words.isdisjoint(key(header).split())
