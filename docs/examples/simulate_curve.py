"""Simulates all of a product's futures from a family's JSON alone, and prices a call on one less another.

    python3 simulate_curve.py families.jsonl PRODUCT CONTRACT CONTRACT2 STRIKE YEARS
"""
import json
import sys
from datetime import datetime
from statistics import NormalDist

import numpy as np

PATHS, STEPS, POINTS = 50_000, 50, 4_000


def loadings(curve, future, t):
    """The future's loading on each factor, t years from now."""
    x = np.maximum(future["maturity"] - t, 0)
    return np.array(curve["loadings"]) @ np.exp(-np.multiply.outer(curve["decays"], x))


def season_time(curve, level, times):
    """Theta at some times: it runs evenly in trading days, and meets the calendar's time where each season ends."""
    calendar = level.get("calendar")
    if not calendar:
        return times
    ends = np.array([0] + [s["tau"] for s in curve["seasons"]])
    now = datetime.fromisoformat(level["asOf"].replace("Z", "+00:00")).timestamp() / 86400
    days = np.arange(int(now), int(now + 365 * max(ends[-1], times[-1])) + 2)
    week = [day not in calendar["weekend"] for day in range(1, 8)]
    is_open = np.is_busday(days.astype("datetime64[D]"), week, calendar["holidays"])
    traded = np.append(0, np.cumsum(np.where(is_open, 1, calendar["closedWeight"]))[:-1])
    at_times, at_ends = (np.interp(now + 365 * t, days, traded) for t in (times, ends))
    season = np.searchsorted(at_ends[1:-1], at_times)
    return ends[season] + (at_times - at_ends[season]) * (np.diff(ends) / np.diff(at_ends))[season]


def atm_variance(expiry):
    """Black's total variance of the shifted future at the money, from the smile, which has a strike there."""
    normal, future, smile = NormalDist(), expiry["future"], expiry["smile"]
    stdev = np.interp(future, smile["strike"], smile["vol"]) * np.sqrt(expiry["tau"])
    return (2 * normal.inv_cdf(0.5 + (normal.cdf(stdev / 2) - 0.5) * future / (future + expiry["shift"]))) ** 2


def own_volatility(curve, level, future, times):
    """Returns the future's shift, and a function that gives its variance over a step for each y."""
    source = [e for e in level["expiries"] if e["contract"] == future.get("neighbour", future["contract"])]
    slices = level["sheets"][source[0]["sheet"]]["slices"]
    listed = [] if "neighbour" in future else [e["tau"] for e in source]

    # B: the integral of the season's variance times the maturity effect.
    t = np.linspace(0, max([times[-1], *listed]), POINTS)
    middle = (t[1:] + t[:-1]) / 2
    season = np.searchsorted([s["tau"] for s in curve["seasons"][:-1]], middle)
    rate = np.array([s["variance"] for s in curve["seasons"]])[season] * (loadings(curve, future, middle) ** 2).sum(0)
    b = np.append(0, np.cumsum(rate * np.diff(t)))

    # W: Black's variance at the money where each slice ends. The last slice holds for ever, and so does W's slope.
    spans = np.array([0] + [s["tau"] for s in slices[:-1]] + [1000])
    on_sheet = [e for e in level["expiries"] if e["sheet"] == source[0]["sheet"]]
    if any("source" in e for e in on_sheet):
        ends, w = np.array([(0, 0), *sorted({e["tau"]: atm_variance(e) for e in on_sheet}.items())]).T
        w[-1] += (w[-1] - w[-2]) / (ends[-1] - ends[-2]) * (1000 - ends[-1])
        ends[-1] = 1000
    else:  # A family of 0.1.0.
        ends, w = spans, np.append(0, np.cumsum([np.interp(0, s["y"], s["sigma"]) ** 2 for s in slices] * np.diff(spans)))

    # V is linear in B, meets W at each listed expiry, and then grows at scale squared. The clock is W's inverse of V.
    at_b, at_w = np.interp([0, *listed], t, b), np.interp([0, *listed], ends, w)
    v = np.interp(b, at_b, at_w) + future["scale"] ** 2 * np.maximum(b - at_b[-1], 0)
    clock = np.interp(np.interp(times, t, v), w, ends)

    def variance(step, y):
        spent = np.diff(np.clip(spans, clock[step], clock[step + 1]))
        return sum(years * np.interp(y, s["y"], s["sigma"]) ** 2 for years, s in zip(spent, slices) if years > 0)

    return source[0]["shift"], variance


def shocks(curve, t):
    """Each future's shock t years from now, as a unit vector over the factors and the residuals' independent parts."""
    futures, residual, rows = curve["futures"], 0, []
    for future, own in zip(futures, np.eye(len(futures))):
        residual = future["link"] * residual + np.sqrt(1 - future["link"] ** 2) * own
        v = loadings(curve, future, t)
        rows.append(np.append(np.sqrt(1 - curve["residual"]) * v / np.linalg.norm(v), np.sqrt(curve["residual"]) * residual))
    steps = np.diff(rows, axis=0, prepend=0) * [[f.get("stretch", 1)] for f in futures]
    names = [f["contract"] for f in futures]
    for spread in curve.get("spreads", []):
        a, b = names.index(spread["contract"]), names.index(spread["contract2"])
        steps[a + 1 : b + 1] += spread["lean"] * (rows[b] - rows[a]) / (b - a)
    sums = np.cumsum(steps, axis=0)
    return sums / np.linalg.norm(sums, axis=1, keepdims=True)


def simulate(family, years):
    """Returns each future's prices after some years, or at its maturity if that is earlier."""
    curve, level = family["curve"], family["levels"][family["current"]]
    futures, times = curve["futures"], np.linspace(0, years, STEPS + 1)
    thetas = [season_time(curve, level, np.minimum(times, f["maturity"])) for f in futures]
    shifts, variances = zip(*(own_volatility(curve, level, f, theta) for f, theta in zip(futures, thetas)))
    random, y = np.random.default_rng(1), np.zeros((len(futures), PATHS))
    for step in range(STEPS):
        directions = shocks(curve, (times[step] + times[step + 1]) / 2)
        for i, shock in enumerate(directions @ random.standard_normal((directions.shape[1], PATHS))):
            variance = variances[i](step, y[i])
            y[i] += np.sqrt(variance) * shock - variance / 2
    return {f["contract"]: (f["price"] + shift) * np.exp(move) - shift for f, shift, move in zip(futures, shifts, y)}


if __name__ == "__main__":
    path, product, first, second, strike, years = sys.argv[1:]
    with open(path, encoding="utf-8") as file:
        family = [f for f in map(json.loads, file) if f["product"] == product][-1]
    prices = simulate(family, float(years))
    payoff = np.maximum(prices[first] - prices[second] - float(strike), 0)
    print(f"undiscounted price {payoff.mean():.5f} standard error {payoff.std() / np.sqrt(PATHS):.5f}")
