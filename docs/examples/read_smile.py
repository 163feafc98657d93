"""Reads a volatility and its error from a family's JSON alone, with nothing but Python.

    python3 read_smile.py families.jsonl PRODUCT EXPIRY_DATE STRIKE
"""
import bisect
import json
import sys


def read(smile, strike):
    """Returns the natural cubic spline through a smile's volatilities, and the line through its errors."""
    x, v, e = smile["strike"], smile["vol"], smile["error"]
    if not x[0] <= strike <= x[-1]:
        raise ValueError(f"the smile runs from {x[0]} to {x[-1]}")
    bend = [0.0] * len(x)
    for i in [*range(1, len(x) - 1)] * 40:  # each sweep at least halves what is left to solve
        h, k = x[i] - x[i - 1], x[i + 1] - x[i]
        bend[i] = (6 * ((v[i + 1] - v[i]) / k - (v[i] - v[i - 1]) / h) - h * bend[i - 1] - k * bend[i + 1]) / (2 * (h + k))
    i = max(bisect.bisect_left(x, strike), 1)
    h = x[i] - x[i - 1]
    a, b = (x[i] - strike) / h, (strike - x[i - 1]) / h
    return a * v[i - 1] + b * v[i] + ((a**3 - a) * bend[i - 1] + (b**3 - b) * bend[i]) * h * h / 6, a * e[i - 1] + b * e[i]


path, product, day, strike = sys.argv[1:]
with open(path, encoding="utf-8") as file:
    family = [f for f in map(json.loads, file) if f["product"] == product][-1]
expiry = next(e for e in family["levels"][family["current"]]["expiries"] if e["expiry"].startswith(day))
print("%.6f +- %.6f" % read(expiry["smile"], float(strike)), expiry["source"], expiry["status"])
