"""The words that people put in headers and status cells."""

import re

Words = frozenset[str]


def _words(text: str) -> Words:
    return frozenset(word.replace("_", " ") for word in text.split())


# Values of a status.
FAILED = _words("f fail failed failure failures dead died broken breakdown event uncensored exact")
SUSPENDED = _words(
    "s c rc susp suspended suspension cens censor censored right_censored survived survivor running alive "
    "working unfailed not_failed"
)
# These mean suspended in a status column, but do not show that a column is one.
IN_SERVICE = _words(
    "right ok good active operating operational in_service in_use in_operation still_running still_working "
    "still_in_service no_failure intact pass passed suspensions survivors pm planned preventive preventative"
)
LEFT = _words("left lc left_censored")
BETWEEN = _words("interval ic interval_censored")
FOUND_FAILED = LEFT | BETWEEN | _words("found_failed")
STARTED = _words("success successful succeeded started ok pass passed good")
NOT_STARTED = FAILED | _words("fts failed_to_start fail_to_start no_start did_not_start unsuccessful")
YES, NO = _words("yes y true"), _words("no n false")
MISSING = _words("n_a na nan inf infinity null none unknown")
SUMMARY = _words(
    "total totals subtotal sub_total grand_total sum average avg mean median mtbf mttf std_dev stdev summe gesamt "
    "mittelwert totale totaal somme moyenne"
)

# Words in headers.
TIME = _words(
    "time times t ttf tbf ttr hours hour hrs hr h minutes min seconds days weeks months years age ages life lifetime "
    "duration cycles megacycles kilocycles distance km miles mileage odometer runtime uptime zeit stunden temps "
    "heures laufzeit lebensdauer betriebsstunden alter horas"
)
STATUS = _words(
    "status state event failed failure fail censored censor censoring cens suspended suspension category type "
    "outcome result indicator delta f_s f_c f_or_s"
)
COUNT = _words(
    "count counts quantity qty freq frequency weight weights n number units amount anzahl number_of_units "
    "no_of_units n_units num_units unit_count number_in_state number_in_group num number_of_items"
)
HOW_MANY = _words("count counts quantity qty n number num no nr total")
FAILURES = _words("f fail fails failed failure failures ttf dead deaths cracked broken fts fto ftc trips breakdowns")
SURVIVORS = _words("susp suspended suspension suspensions cens censored survived survivor survivors unfailed")
STILL_GOOD = SURVIVORS | _words("s running working surviving alive ok good passed")
DEMANDS = _words("demands demand starts attempts trials tests actuations operations calls")
SUCCESSES = _words("success successes successful succeeded")
INSPECTED = _words("inspected inspection inspections checked check examined tested test")
FOUND = _words("found discovered detected inspected inspection")
LAST = _words("last previous prev prior preceding")
SEEN_GOOD = INSPECTED | _words("ok good seen working known alive intact passed")
ENTRY = _words(
    "entry entered enter truncation truncated trunc tl enrolment enrollment baseline eintritt eintrittsalter"
)
WATCHING = _words("observation observed records record recording study monitoring monitored watching watched tracking")
BEGINNING = _words("start started starting begin began beginning initial first from since t0 time1 t1 tstart")
ENDING = _words("end ended ending stop finish final exit to until time2 t2 tstop")
LOWER = _words("lower low lo left l xl lb min minimum earliest after")
UPPER = _words("upper high hi right r u xr ub max maximum latest before by")
INSTALLED = BEGINNING | _words(
    "installed install installation commissioned commissioning fitted service energised energized deployed einbau "
    "einbaudatum inbetriebnahme"
)
REMOVED = ENDING | _words(
    "removed removal replaced replacement retired decommissioned scrapped out censored suspended ausbau ausbaudatum"
)
DATE = _words("date dates datum day")
CUMULATIVE = _words("cumulative cum cumul accumulated odometer meter")
REMAINING = _words("surviving remaining alive")
AT_RISK = _words("risk entering")
RETURNED = _words("back returned restored restarted")
GAPS = _words("between tbf gap gaps interarrival last previous")
DOWNTIME = _words("downtime down outage delay lead waiting wait stoppage lost labour labor man")
REPAIR = _words("repair repairs ttr mttr restore restoration fix maintenance")
# What may stand beside such a word without changing what it means.
FILLER = TIME | _words("of at in the on s bound limit endpoint point interval censoring inspection operating run total")
SERIAL = _words("id serial sn no nr tag index row ref code wo ticket seriennummer identifier")
ASSET = _words(
    "id serial sn tag unit item asset equipment machine system pump motor engine vehicle truck bus valve compressor "
    "generator diesel transformer breaker turbine fan device component part aircraft server drive sensor"
)
GROUP = _words("site plant location line batch lot model type subset group class make area mode cause order event")
# Columns that say nothing about lives.
ASIDE = (
    SERIAL
    | ASSET
    | _words("site plant location line batch lot model note notes comment comments remark remarks operator source name")
    | _words("date subset specimen sample")
)
CONDITIONS = _words(
    "temperature temp celsius kelvin degrees voltage volts kv current pressure humidity load stress speed rpm size "
    "diameter length rating power kw capacity flow vibration cost costs price usd eur year month group priority "
    "severity mode cause crew shift"
)


# Phrases of a header that one word says as well.
_PHRASES = (
    (r"\b(without( a| any)? failures?|failure free|(?<!with )no failure|not failed|so far)\b", "survived"),
    (r"\b(functional location|floc)\b", "asset"),
    (r"\bs n\b", "sn"),
    (r"\b(install|fail|failure|remove|removal|start|end)date\b", r"\1 date"),
)
_HOW_MANY_OF = re.compile(r"(?:no|nr|number|num|n|qty|count) of (\w+?)s?")


def of_header(header: str) -> Words:
    text = key(header)
    for phrase, word in _PHRASES:
        text = re.sub(phrase, word, text)
    return frozenset(text.split())


def counted_thing(header: str) -> str:
    """Pump, for "No. of pumps"."""
    found = _HOW_MANY_OF.fullmatch(key(header))
    return found[1] if found else ""


def key(text: str) -> str:
    """Lower case, with single spaces for whatever stands between the words."""
    return " ".join(re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", text).casefold()))


def mentions(header: str, words: Words) -> bool:
    return not words.isdisjoint(key(header).split())
