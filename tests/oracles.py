"""Survival functions and densities in mpmath, from the textbook definitions."""

import mpmath as mp


def survival(d, t):
    t = mp.mpf(t)
    match d["family"]:
        case "exponential":
            return mp.exp(-d["rate"] * t)
        case "weibull":
            return mp.exp(-((t / d["scale"]) ** d["shape"]))
        case "rayleigh":
            return mp.exp(-((t / d["scale"]) ** 2) / 2)
        case "gamma":
            return mp.gammainc(d["shape"], t / d["scale"], mp.inf, regularized=True)
        case "lognormal":
            return mp.ncdf(-mp.log(t / d["median"]) / d["sigma"]) if t else mp.mpf(1)
        case "normal":
            return mp.ncdf((d["mean"] - t) / d["sd"]) / mp.ncdf(mp.mpf(d["mean"]) / d["sd"])
        case "competing":
            return mp.fprod(survival(mode, t) for mode in d["modes"])
    return mp.fdot(d["weights"], [survival(part, t) for part in d["parts"]]) / mp.fsum(d["weights"])


def density(d, t):
    t = mp.mpf(t)
    step = t * mp.mpf(10) ** (-mp.mp.dps // 2)
    with mp.extradps(2 * mp.mp.dps):
        return (survival(d, t - step) - survival(d, t + step)) / (2 * step)


def weibull_takeover(unit, spare, dormancy, aging, t):
    """The chance that `unit` has failed by t and a Weibull spare is working in its place."""

    def integrand(x):
        age = {"full": x, "none": 0, "partial": x * mp.mpf(dormancy) ** (1 / mp.mpf(spare["shape"]))}[aging]
        return density(unit, x) * survival(spare, x) ** dormancy * survival(spare, age + t - x) / survival(spare, age)

    # x = t·u⁴ tames a density that is infinite at 0.
    return mp.quad(lambda u: integrand(t * u**4) * 4 * t * u**3, mp.linspace(0, 1, 5))
