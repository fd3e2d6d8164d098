"""The tools for a built system."""

from ..analysis import downtime, proof_tests, system_studies
from ..analysis.evaluator import Evaluator
from ..analysis.input_names import input_named
from ..errors import InputError, quoted, suggestion
from ..models.system.parameters import System
from ..presentation import downtime as downtime_words
from ..presentation import proof_tests as test_words
from ..presentation import system_studies as system_words
from ..presentation.exhibits import Exhibit
from ..presentation.plant_figures import worth_of
from ..presentation.wording import Wording
from .findings import Findings, cells
from .study import TITLES, Study

_NO_COMMON_CAUSE = (
    "This system has no common cause, so its units fail independently. Real ones seldom do, and even a small common "
    "cause sets a floor that no number of spares gets below."
)


def _system(study: Study, evaluator: Evaluator) -> System:
    if not isinstance(system := evaluator.scenario.parameters, System):
        raise InputError(f"“{TITLES[study.tool]}” is only for a built system")
    return system


def _prices(study: Study, evaluator: Evaluator) -> tuple[float, float] | None:
    """The cost of a thing, and the worth of a gain of 1 in the measure, if both are given."""
    if study.cost is None or study.worth is None:
        return None
    return study.cost, study.worth * worth_of(study.measure, evaluator.scenario)[1]


def importance(study: Study, evaluator: Evaluator, words: Wording) -> Findings:
    _system(study, evaluator)
    found = system_studies.importance(evaluator)
    rows = [{"unit": unit, **cells("change", change)} for unit, change in zip(found.units, found.changes, strict=True)]
    return Findings(
        study, system_words.importance_finding(words, found), rows, [system_words.importance_chart(words, found)]
    )


def spares(study: Study, evaluator: Evaluator, words: Wording) -> Findings:
    system, prices = _system(study, evaluator), _prices(study, evaluator)
    if study.place not in (known := system_studies.spared_places(system)):
        raise InputError(f"{quoted(study.place)} cannot be given spares; {suggestion(study.place, known)}")
    found = system_studies.spares_study(evaluator, study.place, study.most, prices and system_studies.Prices(*prices))
    sentences = [] if study.target is None else [system_words.target_finding(words, found, study.target)]
    if study.target is None or prices:
        sentences.append(system_words.spares_finding(words, found))
    rows = [{"spares": count, **cells(study.measure, figure)} for count, figure in enumerate(found.figures)]
    exhibits: list[Exhibit] = [system_words.spares_chart(words, found), system_words.spares_table(words, found)]
    return Findings(study, " ".join(sentences), rows, exhibits, [] if system.common_causes else [_NO_COMMON_CAUSE])


def causes(study: Study, evaluator: Evaluator, _: Wording) -> Findings:
    _system(study, evaluator)
    if study.measure != downtime.MEASURE:
        raise InputError(f"the causes of downtime are shares of the measure {quoted(downtime.MEASURE)}")
    found = downtime.downtime_causes(evaluator)
    sentences, shares = [downtime_words.combinations_finding(found)], found.combinations.shares
    exhibits = [downtime_words.combinations_chart(found)] if shares else []
    if found.kinds:
        sentences.append(downtime_words.kinds_finding(found))
        exhibits.append(downtime_words.kinds_chart(found))
    rows = [{"failed": downtime_words.culprits_text(each), **cells("share", share)} for each, share in shares.items()]
    return Findings(study, " ".join(sentences), rows, exhibits)


def intervals(study: Study, evaluator: Evaluator, words: Wording) -> Findings:
    rounds, scenario = proof_tests.rounds_of(_system(study, evaluator)), evaluator.scenario
    path = input_named(scenario, study.inputs[0].input).path if len(study.inputs) == 1 else ()
    if path[-1:] != ("interval",):
        raise InputError("this needs one input: the interval of a test")
    tests, varied = next(each for each in rounds if (path[2], path[4]) in each.tests), study.inputs[0]
    usual, prices = proof_tests.usual_intervals(tests, scenario.mission_time), _prices(study, evaluator)
    low, high = (own if end is None else end for end, own in zip((varied.low, varied.high), usual, strict=True))
    found = proof_tests.interval_study(evaluator, tests, low, high, prices and proof_tests.Costs(*prices))
    exhibits: list[Exhibit] = [test_words.saving_chart(words, found)] if prices else []
    exhibits += [test_words.interval_chart(words, found), test_words.interval_table(words, found)]
    rows = [
        {"interval": each.interval, "arrangement": each.arrangement, **cells(study.measure, each.figure)}
        for each in found.schedules
    ]
    return Findings(study, test_words.interval_finding(words, found), rows, exhibits)
