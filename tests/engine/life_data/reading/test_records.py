"""Records as they are really kept."""

import json
import math

import numpy as np
import pytest
from scipy import stats

import engine
from engine.life_data import Options, Question, interpret, read_table
from tests.support import DATA, close

CASES = json.loads((DATA / "records.json").read_text())
OPEN = math.inf


def read(text, **options):
    return interpret(read_table(text.encode(), Options(**options)), Options(**options))


def lives(text, **options):
    """Each unit's entry, and the bounds of its life."""
    data = read(text, **options)
    rows = np.c_[data.watched_from, data.last_good, np.where(data.failed, data.times, OPEN)]
    return sorted(map(tuple, np.repeat(rows.round(6), data.counts.astype(int), axis=0).tolist()))


def exact(*failures, survivors=()):
    return sorted([*((0, age, age) for age in failures), *((0, age, OPEN) for age in survivors)])


LATE = [(0, 30, 30), (10, 45, OPEN), (20, 25, 25)]
SEEN = [(0, 0, 500), (0, 500, 1000), (0, 500, 1000), (0, 1000, OPEN)]
DAYS = exact(10, 45, survivors=[31])
LOG = "A,100,F\nA,250,F\nA,300,S\nB,80,F\nB,300,F\nB,420,S\nC,200,F\nC,210,F\nC,500,S"
GAPS = exact(100, 150, 80, 220, 200, 10, survivors=[50, 120, 290])
LAYOUTS = {
    **{
        header: (f"{header}\n30,F,0\n45,S,10\n25,F,20", LATE)
        for header in (
            "time,status,entry",
            "Age (years),Status,Age at entry (years)",
            "Age,State,Age when records began",
            "End age,Event,Start age",
            "hours,status,left truncation",
            "Life,Status,Age at start of observation",
            "exit,status,entry_age",
        )
    },
    **{
        header: (f"{header}\n0,500,1\n500,1000,2\n1000,,1", SEEN)
        for header in (
            "lower,upper,count",
            "From,To,Qty",
            "Start,End,Freq",
            "left,right,n",
            "Lower bound (h),Upper bound (h),Units",
            "Last OK,Found failed,Number",
            "Last good inspection,First failed inspection,Count",
            "min,max,count",
        )
    },
    "open ends": ("lower,upper\n*,500\n500,1000\n500,1000\n1000,inf", SEEN),
    "kinds": ("lower,upper,censoring,n\n500,500,Left,1\n500,1000,Interval,2\n1000,1000,Right,1", SEEN),
    "last inspected": ("Qty,Last Inspected,Status,Hours\n1,0,F,500\n2,500,F,1000\n1,500,S,1000", SEEN),
    "left and right": (
        "hours,status\n5,left censored\n7,right censored\n9,failed",
        [(0, 0, 5), (0, 7, OPEN), (0, 9, 9)],
    ),
    "inspected": (
        "hours,inspected,failed\n400,2,0\n1000,2,1\n1400,2,2",
        [(0, 0, 1000), *[(0, 0, 1400)] * 2, *[(0, 400, OPEN)] * 2, (0, 1000, OPEN)],
    ),
    **{
        f"dates {first}": (
            f"Pump;Installed;Removed;Status\n101;{first};{a};Failed\n102;{first};{b};Running\n103;{first};{c};F",
            DAYS,
        )
        for first, a, b, c in (
            ("2019-03-20", "2019-03-30", "2019-04-20", "2019-05-04"),
            ("20/03/2019", "30/03/2019", "20/04/2019", "4/5/2019"),
            ("3/20/2019 6:00 PM", "3/30/2019 18:00", "4/20/2019 18:00", "5/4/2019 18:00"),
            ("20.03.19", "30.03.19", "20.04.19", "04.05.19"),
            ("20-Mar-19", "30 March 2019", "April 20, 2019", "4 May 2019"),
            ("20190320", "20190330", "20190420", "20190504"),
            ("2019-03-20T01:00+01:00", "2019-03-30T00:00Z", "2019-04-20T02:00+02:00", "2019-05-04T00:00:00"),
        )
    },
    "two ends": (
        "Serial,In service,Failure date,Removal date\n"
        "7,2019-03-20,2019-03-30,\n8,2019-03-20,,2019-04-20\n9,2019-03-20,2019-05-04,2019-05-09",
        DAYS,
    ),
    "dates and downtime": (
        "Tag,Commissioned,Date failed,Downtime (h),Repair hours\n"
        "7,2019-03-20,2019-03-30,4,3\n9,2019-03-20,2019-05-04,8,2",
        exact(10, 45),
    ),
    "hours beside dates": (
        "Installed,Removed,Running hours\n2019-03-20,2019-03-30,70\n2019-03-20,2019-05-04,90",
        exact(70, 90),
    ),
    "years": ("Install year,Failure year\n1970,2001\n1985,2010", exact(31, 25)),
    "durations": ("Run time,Status\n1250:30,F\n7:15:36,S", exact(1250.5, survivors=[7.26])),
    "a log": (f"Pump,Hours,Status\n{LOG}", GAPS),
    "a log by its header": ("Unit ID,Odometer\n7,900\n8,100\n7,400", exact(400, 500, 100)),
    "a dated log": (
        "Asset,Installed,Date,Status\nA,2019-03-20,2019-03-30,F\nA,2019-03-20,2019-05-14,F\nA,2019-03-20,2019-06-14,S",
        DAYS,
    ),
    "separate lives": ("Pump,Hours\nA,300\nA,100\nA,200\nB,50\nB,70", exact(300, 100, 200, 50, 70)),
    **{
        header: (
            f"{header}\n449,737\n191,722\n259,\n167\n339\n320",
            exact(449, 191, 259, 167, 339, 320, survivors=[737, 722]),
        )
        for header in ("failures,right censored", "Failure times,Suspension times", "Failed (h),Survivors (h)", "F,S")
    },
    "survivors first": ("Suspended;Failed\n70;5\n80;", exact(5, survivors=[70, 80])),
    "only survivors": ("right censored\n70\n80", exact(survivors=[70, 80])),
    "counted": ("Hours,Number failed\n10,2\n30,1", exact(10, 10, 30)),
    "both counted": ("Hours,Failures,Suspensions\n10,2,0\n30,1,1\n40,,2", exact(10, 10, 30, survivors=[30, 40, 40])),
    "totals": ("Pump,Hours\nA,5\nB,7\nTotal:,12\nAverage,6\nTotal Energies 4,9", exact(5, 7, 9)),
    "harmless columns": (
        "Serial no,Hours,Status,Temperature,Cost,Site\n7,500,F,80,120,2\n4,300,S,60,0,1",
        exact(500, survivors=[300]),
    ),
    "repair times": ("Job,Repair time\nA,4\nB,2.5", exact(4, 2.5)),
}


@pytest.mark.parametrize("case", CASES, ids=[case["name"] for case in CASES])
def test_the_reference_records(case, command):
    code, out, err = command("fit", "-", "--family=weibull", "--json", stdin=case["csv"])
    assert code == 0, err
    found = json.loads(out)["distribution"]
    close([found[name] for name in case["weibull"]], list(case["weibull"].values()), 1e-5)


@pytest.mark.parametrize("name", LAYOUTS)
def test_each_way_of_keeping_records(name):
    text, expected = LAYOUTS[name]
    assert lives(text) == expected


@pytest.mark.parametrize(
    ("text", "answer", "expected"),
    [
        ("t,status,Vorlauf\n30,F,0\n45,S,10\n25,F,20", {"entry_column": "Vorlauf"}, LATE),
        ("t,status,xyz\n30,F,7\n45,S,10", {"ignore_column": ("xyz",)}, exact(30, survivors=[45])),
        ("start,stop,status\n0,30,F\n10,45,S\n20,25,F", {"entry_column": "start"}, LATE),
        ("Hours at install,Hours at removal\n100,130\n50,95", {"start_column": "1"}, exact(30, 45)),
        ("hours,status,Stueck\n100,F,2\n300,S,1", {"count_column": "Stueck"}, exact(100, 100, survivors=[300])),
        ("Installed,Failed\n01/02/2019,11/02/2019\n01/02/2019,03/03/2019", {"date_order": "dmy"}, exact(10, 30)),
        ("Installed,Failed\n2019-03-20,2019-03-30\n2019-03-20,", {"as_of": "2019-04-20"}, exact(10, survivors=[31])),
        ("Pump,Failure date\nA,2019-03-20\nA,2019-03-30\nA,2019-05-14", {"as_of": "2019-06-14"}, DAYS),
        ("Pump,Hours\nA,100\nA,250\nB,80", {"ages": "cumulative"}, exact(100, 150, 80)),
        ("Pump,Hours\nA,100\nA,250\nB,80", {"ages": "separate"}, exact(100, 250, 80)),
        ("Cumulative hours\n100\n250\n300", {"ages": "cumulative"}, exact(100, 150, 50)),
        ("hours,status\n5,Left\n9,Failed", {"suspended": ("Left",)}, exact(9, survivors=[5])),
        ("hours,status,n\n500,Interval,1\n1000,Interval,2\n1000,Right,1", {"failures_found": "since-last"}, SEEN),
        ("Inspection time,Status,n\n500,F,1\n1000,F,2\n1000,S,1", {"failures_found": "since-last"}, SEEN),
        ("Hours\n10\n20\n35\n40\n105", {"skip_row": ("6",)}, exact(10, 20, 35, 40)),
        ("Pump,Hours,Failures\nA,100,2\nB,300,1", {"ages": "separate"}, exact(100, 100, 300)),
    ],
)
def test_what_could_change_the_meaning_is_asked(text, answer, expected):
    with pytest.raises(Question) as asked:
        read(text)
    assert set(answer) <= set(asked.value.options)
    assert lives(text, **answer) == expected


@pytest.mark.parametrize(
    "text",
    [
        "Pump,Status\n101,Failed\n250,Running\n903,Failed",
        "Serial number,Status\n48213,Failed\n7105,Running\n91877,Failed",
        "Aggregat,Status\n4101,Failed\n4107,Running\n4122,Failed",
        "Pump,Downtime hours,Status\nA,4,Failed\nB,11,Running\nC,7,Failed",
        "Pump,Downtime hours\nA,4\nB,11\nC,7",
        "Pump,Montage,Demontage,Status\n101,2019-03-20,2019-03-30,F\n250,2019-03-20,2019-05-04,F",
        "Work order,Cost\n1001,450\n1377,90",
    ],
)
def test_an_id_or_a_downtime_is_never_taken_for_a_life(text):
    with pytest.raises(Question) as asked:
        read(text)
    assert asked.value.option == "time_column"


@pytest.mark.parametrize("word", ["Left", "left"])
def test_left_is_never_an_exact_failure(word):
    assert lives("hours,event\n5,Left\n7,Right", failed=(word,)) == [(0, 0, 5), (0, 7, OPEN)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("time,status,entry\n30,F,0\n45,S,50", "row 3, 'entry': '50' is after 'time'"),
        ("lower,upper\n5,9\n9,7", "row 3, 'lower': '9' is after 'upper'"),
        ("Installed,Failed\n2019-03-20,2019-03-30\n2019-03-20,2019-02-01", "row 3, 'Failed': '2019-02-01' is before"),
        (
            "Installed,Failed\n2019-03-20,2019-03-30\n2019-03-20,2019-02-31",
            "row 3, 'Failed': '2019-02-31' is not a date",
        ),
        ("Installed,Failed\n20/03/2019,03/30/2019", "two orders"),
        ("Installed,Removed,Status\n2019-03-20,2019-03-30,F\n,2019-04-20,F", "row 3, 'Installed': an empty cell"),
        ("Demands,Failures\n5,7", "row 2, 'Failures': '7' is more than"),
        ("Age (years),Status,Entry age (months)\n30,F,0\n45,S,10", "different units"),
    ],
)
def test_a_row_that_cannot_be_right_is_named(text, message):
    with pytest.raises(engine.InputError, match=message):
        read(text)


def test_the_unit_of_time_can_be_chosen():
    close(read(LAYOUTS["two ends"][0], time_unit="hours").times, [240, 744, 1080], 1e-12)
    close(read("Days\n365\n730", time_unit="years").times, [1, 2], 1e-12)


def log_of(gaps):
    rows = [f"P{n},{age:.1f}" for n, own in enumerate(gaps) for age in np.cumsum(own)]
    return read("\n".join(["Pump,Cumulative hours", *rows]))


def test_a_log_says_what_it_assumes_and_warns_of_a_trend():
    gaps = 1000 * np.random.default_rng(0).weibull(3, (200, 6, 5))
    assert "as good as new" in " ".join(log_of(gaps[0]).notes)
    assert 0.01 < np.mean([bool(log_of(each).warnings) for each in gaps]) < 0.09
    assert "get shorter" in log_of(gaps[0] * 0.7 ** np.arange(5)).warnings[0]


def test_no_failure_gives_a_bound(command):
    found = json.loads(command("fit", DATA / "faults" / "zero-failures.csv", "--json")[1])
    close(
        [found["mean_at_least"], 1 / found["distribution"]["rate"]], [2 * 131_400 / stats.chi2.ppf(0.95, 2)] * 2, 1e-12
    )
    assert "above 43,862 hours" in command("fit", DATA / "faults" / "zero-failures.csv")[1]
    assert "above 43,862" in command("fit", DATA / "faults" / "zero-failures.csv", "--family=weibull")[2]


@pytest.mark.parametrize(
    "text",
    [
        "demands,failures\n40,3",
        "Diesel,Start attempts,Failures to start,Run hours\nA,25,1,300\nB,15,2,170",
        "Successful starts,Failed starts\n37,3",
        "Date,Result\n" + "2020-01-01,Started\n" * 37 + "2020-01-02,Failed to start\n" * 3,
    ],
    ids=range(4),
)
def test_demands_give_the_chance_of_failing_to_start(text, command):
    found = json.loads(command("fit", "-", "--json", stdin=text)[1])
    assert found["start_failure"] == 3 / 40
    close(found["intervals"]["start_failure"], stats.binomtest(3, 40).proportion_ci(), 1e-9)


def test_demands_with_no_failure_or_with_unlike_rows(command):
    found = json.loads(command("fit", "-", "--json", stdin="demands,failures\n300,0")[1])
    close(stats.binom.pmf(0, 300, found["start_failure"]), 0.05, 1e-12)
    assert "rows differ" in command("fit", "-", stdin="demands,failures\n300,0\n300,25")[1]


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("Run hours,Failures\n8,0\n12,0\n4,0", {}, exact(survivors=[4, 8, 12])),
        (
            "Age,At risk,Failed\n1,6,2\n2,3,0\n3,3,2",
            {},
            sorted([(0, 0, 1)] * 2 + [(0, 2, 3)] * 2 + exact(survivors=[1, 3])),
        ),
        (
            "Months,Units on test,Cumulative failed\n6,4,2\n12,4,3",
            {},
            [(0, 0, 6), (0, 0, 6), (0, 6, 12), (0, 12, OPEN)],
        ),
        ("Failed at (h),Still running at (h)\n5,9\n7,8", {}, exact(5, 7, survivors=[8, 9])),
        ("S/N,Hours,Still in service\n88123,5,no\n88127,9,yes\n88125,7,No", {}, exact(5, 7, survivors=[9])),
        (
            "Fitted,Removed,Reason\n2020-01-01,2020-01-11,Failure\n2020-01-01,,",
            {"as_of": "2020-02-01", "status_column": "3"},
            exact(10, survivors=[31]),
        ),
        ("Unit,Hours without failure\nA,300\nB,317", {}, exact(survivors=[300, 317])),
        ("Hours to failure,No. of pumps\n100,1\n300,2", {}, exact(100, 300, 300)),
        ("Hours,Units surviving\n0,4\n200,3\n400,1", {}, [(0, 0, 200), (0, 200, 400), (0, 200, 400), (0, 400, OPEN)]),
        ("Life (h)\n1037\n556\n1408+", {}, exact(556, 1037, survivors=[1408])),
        ("Interval (h),Number of failures\n0-200,1\n200-400,2", {}, [(0, 0, 200), (0, 200, 400), (0, 200, 400)]),
        ("Functional location,Hour meter\nA,10\nA,15\nB,8\nB,20", {}, exact(10, 5, 8, 12)),
        ("Pump,Hours at failure\nA,10\n,15\nB,8\n,20", {"ages": "cumulative"}, exact(10, 5, 8, 12)),
        (
            "INSTALLDATE,FAILDATE,STATUS\n2020-01-01,2020-01-11,BROKEN\n2020-01-01,2020-02-01,PM",
            {},
            exact(10, survivors=[31]),
        ),
    ],
    ids=lambda text: text.partition("\n")[0] if isinstance(text, str) else "",
)
def test_layouts_in_which_a_guess_would_be_wrong(text, options, expected):
    assert lives(text, **options) == expected


@pytest.mark.parametrize(
    ("text", "options", "answer"),
    [
        ("Life,Remarks\n4.1,seized\n7.3,noisy\n9.5,still running\n6.6,worn", {}, "status_column"),
        ("Odometer on,Odometer off,Status\n12,61,F\n30,90,S\n45,88,F", {"time_column": "2"}, "start_column"),
        ("Hours,Failed,Population\n100,2,50\n200,5,60\n300,9,70", {}, "count_column"),
        ("Asset,Failure date,Back in service\nK,2021-01-10,2021-02-20\nK,2021-06-01,2021-07-15", {}, "ignore_column"),
        ("Pump,Operating hours,Number of failures\nA,26,3\nB,18,1\nC,9,0", {}, "ages"),
        ("Pump,Operating hours,Trips\nA,8000,5\nB,8500,6", {}, "ages"),
        ("Valve,Tests,Stuck\nA,100,0\nB,101,1\nC,102,2", {}, "failed_count_column"),
        ("Pump,Hours at failure\nA,10\n,15\nB,8\n,20", {}, "ages"),
        ("Place,Hour meter,Status\nA,10,F\nA,15,F\nB,8,F\nB,20,F", {}, "id_column"),
        ("Unit,Hours\nA,1037\nB,556\nC,2101\nD,1500\nAll pumps,5195", {}, "skip_row"),
    ],
    ids=range(10),
)
def test_and_those_that_need_a_question(text, options, answer):
    with pytest.raises(Question) as asked:
        read(text, **options)
    assert answer in asked.value.options


def test_successes_give_the_failures_to_start():
    data = read("Diesel,Start attempts,Successful starts\nA,120,118\nB,96,95\nC,104,104\nTotal,320,317")
    assert (data.failures, data.demands) == (3, 320)


def test_a_fleets_totals_give_a_constant_rate_and_no_shape():
    text = "Pump,Operating hours,Number of failures\nA,26000,3\nB,18000,1\nC,31000,4\nD,9000,0"
    close(engine.fit(text, ages="totals").distribution["rate"], 8 / 84_000, 1e-8)
    with pytest.raises(engine.InputError, match="only a constant rate"):
        engine.fit(text, "weibull", ages="totals")


@pytest.mark.parametrize("cells", ["1037\n556\n1408+", "1037:30\n556:00\n1408:15"])
def test_a_lone_header_stays_whole_above_any_way_of_writing_a_time(cells):
    assert read_table(f"Running time (h)\n{cells}".encode(), Options()).names == ["Running time (h)"]


def test_an_entry_age_that_is_not_given_is_named_by_row_and_an_endless_one_refused():
    text = "Entry age,Hours,Status\n{},14,F\n,22,S\n3,9,F"
    assert any("such as n/a, as in row 2" in note for note in read(text.format("n/a")).notes)
    with pytest.raises(engine.InputError, match="row 2, 'Entry age': 'inf' is no age at entry"):
        read(text.format("inf"))
