from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest

import engine
from engine.numerics.lazy import lazy


@pytest.mark.slow
def test_many_threads_get_what_one_gets():
    def answer(job):
        scenario, method = job
        return engine.solve(scenario, [scenario.mission_time], method, runs=2000).to_mapping()

    names = ("shared-spare-weibull", "series-coverage", "k-out-of-n", "switch-reboot-slow", "aging-2", "system-pumps")
    jobs = [(engine.example(name), method) for name in names for method in ("auto", "simulation")]
    with ThreadPoolExecutor(8) as pool:
        together = list(pool.map(answer, [job for job in jobs for _ in range(2)]))
    assert together[::2] == together[1::2] == list(map(answer, jobs))


def test_one_visitors_solve_does_not_hold_up_anothers():
    both_inside = Barrier(2, timeout=20)  # under a shared lock, the second would never arrive

    class Solver:
        @lazy
        def answer(self):
            return both_inside.wait()

    solvers = [Solver(), Solver()]
    with ThreadPoolExecutor(2) as pool:
        answers = list(pool.map(lambda solver: solver.answer, solvers))
    assert sorted(answers) == [0, 1]
    assert [solver.answer for solver in solvers] == answers
