"""Hands a grid to QuantLib."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ._errors import VolstreamError
from ._tables import Grid

_DAYS = 365


class _Market(NamedTuple):
    today: Any
    """The family's ``Date``, in UTC."""
    expiry: Any
    """The ``Date`` of the future's last options."""
    volatility: Any
    """A ``BlackVarianceSurface``, unshifted."""
    process: Any
    """A ``BlackProcess`` on that surface, the future and the discount factors."""


class QuantLibSurface(_Market):
    """One future's market. Make ``today`` QuantLib's evaluation date before you price on it."""

    sequence: int | None = None
    """That of its family. It is no part of the tuple."""


def to_quantlib(grid: Grid) -> QuantLibSurface:
    """Returns the surface of a grid on one future, at the strikes that have Black's volatility at every time."""
    import QuantLib as ql

    taus, vols = grid.matrix("tau")[:, 0], grid.matrix("blackVol")
    start = grid.times[0] - np.timedelta64(round(taus[0] * _DAYS * 86_400_000), "ms")
    first_day = start.astype("datetime64[D]")
    today = ql.DateParser.parseISO(str(first_day))
    # QuantLib counts whole days. Each day takes the total variance of its last time, so prices carry over.
    days = (grid.times.astype("datetime64[D]") - first_day).astype(int)
    rows = {int(day): row for row, day in enumerate(days) if day > 0}
    if not rows:
        raise VolstreamError("these options expire today, and QuantLib counts whole days")
    columns = np.flatnonzero(np.isfinite(vols[list(rows.values())]).all(axis=0))
    columns = columns[np.argsort(grid.strikes[columns])]
    if len(columns) < 2:
        raise VolstreamError("fewer than two of the strikes have Black's volatility at every time")
    matrix = [[float(vols[row, c] * np.sqrt(taus[row] * _DAYS / day)) for day, row in rows.items()] for c in columns]

    dates = [today + day for day in rows]
    day_count = ql.Actual365Fixed()
    surface = ql.BlackVarianceSurface(
        today, ql.NullCalendar(), dates, grid.strikes[columns].tolist(), ql.Matrix(matrix), day_count
    )
    if len(dates) > 1:
        surface.setInterpolation("bicubic")
    surface.enableExtrapolation()
    discounts = grid.matrix("discount")[list(rows.values()), 0]
    curve = ql.DiscountCurve([today, *dates], [1.0, *discounts.tolist()], day_count)
    curve.enableExtrapolation()
    process = ql.BlackProcess(
        ql.QuoteHandle(ql.SimpleQuote(float(grid["future"][-1]))),
        ql.YieldTermStructureHandle(curve),
        ql.BlackVolTermStructureHandle(surface),
    )
    market = QuantLibSurface(today, dates[-1], surface, process)
    market.sequence = grid.sequence
    return market
