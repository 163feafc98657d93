"""One expiry's Black volatilities, from the family's record alone."""

from __future__ import annotations

import math
from collections.abc import Mapping
from statistics import NormalDist
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

_NORMAL = NormalDist()
_HALVINGS = 50


def _cdf(x: NDArray[np.float64]) -> NDArray[np.float64]:
    return np.array([math.erfc(-one / math.sqrt(2)) / 2 for one in np.ravel(x)]).reshape(np.shape(x))


class Smile:
    """Black's unshifted volatility from 2 to 98 delta, with its standard error. Beyond that every number is NaN.

    The methods take one strike or an array of them.
    """

    sequence: int | None = None
    """That of its family."""

    def __init__(self, expiry: Mapping[str, Any]) -> None:
        self.contract: str = expiry["contract"]
        self.expiry: str = expiry["expiry"]
        self.tau: float = expiry["tau"]
        self.future: float = expiry["future"]
        self.discount: float = expiry["discount"]
        self.source: str = expiry["source"]
        self.status: str = expiry["status"]
        self.strikes: NDArray[np.float64] = np.array(expiry["smile"]["strike"], dtype=float)
        self._vols = np.array(expiry["smile"]["vol"], dtype=float)
        self._errors = np.array(expiry["smile"]["error"], dtype=float)
        widths = np.diff(self.strikes)
        inner = np.diag(2 * (widths[:-1] + widths[1:]))
        if len(inner) > 1:
            inner += np.diag(widths[1:-1], 1) + np.diag(widths[1:-1], -1)
        self._bends = np.pad(np.linalg.solve(inner, 6 * np.diff(np.diff(self._vols) / widths)), 1)

    def __repr__(self) -> str:
        return f"<Smile {self.contract} {self.expiry} {self.source} {self.status}>"

    def vol(self, strike: ArrayLike) -> Any:
        """Returns the volatility: the natural cubic spline through the published points."""
        at = self._inside(strike)
        i = np.clip(np.searchsorted(self.strikes, at), 1, len(self.strikes) - 1)
        width = self.strikes[i] - self.strikes[i - 1]
        b = (at - self.strikes[i - 1]) / width
        a = 1 - b
        bend = (a**3 - a) * self._bends[i - 1] + (b**3 - b) * self._bends[i]
        return a * self._vols[i - 1] + b * self._vols[i] + bend * width**2 / 6

    def error(self, strike: ArrayLike) -> Any:
        """Returns the standard error of the volatility."""
        return np.interp(self._inside(strike), self.strikes, self._errors)

    def price(self, type: str, strike: ArrayLike) -> Any:
        """Returns the discounted price of a European option, whose type is ``C`` or ``P``."""
        sign = {"C": 1, "CALL": 1, "P": -1, "PUT": -1}.get(type.upper())
        if sign is None:
            raise ValueError(f"the type must be C or P, not {type!r}")
        at = self._inside(strike)
        d1 = self._d1(at)
        d2 = d1 - self.vol(at) * math.sqrt(self.tau)
        return self.discount * sign * (self.future * _cdf(sign * d1) - at * _cdf(sign * d2))

    def strike_at(self, delta: float) -> float:
        """Returns the strike of an undiscounted delta at its own volatility: 0.25 for a call, -0.25 for a put."""
        wanted = _NORMAL.inv_cdf(delta if delta > 0 else 1 + delta)
        # In a shifted market a put's delta need not fall with its strike, so the crossing nearest the money counts.
        crossings = np.flatnonzero(np.diff(self._d1(self.strikes) > wanted))
        if len(crossings) == 0:
            return math.nan
        place = crossings[np.argmin(np.abs(np.log(self.strikes[crossings] / self.future)))]
        low, high = self.strikes[place:place + 2]
        falls = self._d1(low) > wanted
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            low, high = (middle, high) if (self._d1(middle) > wanted) == falls else (low, middle)
        return float(low)

    def _d1(self, strike: Any) -> Any:
        stdev = self.vol(strike) * math.sqrt(self.tau)
        return np.log(self.future / strike) / stdev + stdev / 2

    def _inside(self, strike: ArrayLike) -> Any:
        at = np.asarray(strike, dtype=float)
        return np.where((at >= self.strikes[0]) & (at <= self.strikes[-1]), at, np.nan)


def table_cells(smile: Smile | None) -> dict[str, float]:
    """Returns the figures that ``export --table`` has of a smile; NaN for none."""
    cells: dict[str, float] = {}
    for name, delta in {"put10": -0.1, "put25": -0.25, "atm": 0, "call25": 0.25, "call10": 0.1}.items():
        strike = math.nan if smile is None else smile.strike_at(delta) if delta else smile.future
        cells[name] = float(smile.vol(strike)) if smile else math.nan
        cells[name + "Error"] = float(smile.error(strike)) if smile else math.nan
        if delta:
            cells[name + "Strike"] = strike
    for size in ("25", "10"):
        cells["riskReversal" + size] = cells["call" + size] - cells["put" + size]
        cells["butterfly" + size] = (cells["call" + size] + cells["put" + size]) / 2 - cells["atm"]
    at_the_money = smile.price("C", smile.future) / smile.discount / math.sqrt(smile.tau) if smile else math.nan
    cells["atmNormal"] = at_the_money * math.sqrt(2 * math.pi)
    return cells
