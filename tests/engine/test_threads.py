from concurrent.futures import ThreadPoolExecutor

import engine


def test_many_threads_get_what_one_gets():
    def answer(job):
        scenario, method = job
        return engine.solve(scenario, [scenario.mission_time], method, runs=2000).to_mapping()

    names = ("shared-spare-weibull", "series-coverage", "k-out-of-n", "switch-reboot-slow", "aging-2", "system-pumps")
    jobs = [(engine.example(name), method) for name in names for method in ("auto", "simulation")]
    with ThreadPoolExecutor(8) as pool:
        together = list(pool.map(answer, [job for job in jobs for _ in range(2)]))
    assert together[::2] == together[1::2] == list(map(answer, jobs))
