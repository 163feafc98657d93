"""What can be asked of a family, wherever it is computed."""

from __future__ import annotations

import abc
import datetime
from collections.abc import Iterable
from typing import Any, TypeVar

import numpy as np

from ._quantlib import QuantLibSurface, to_quantlib
from ._rows import Rows, Time, plain_rows, time_text
from ._tables import Grid, Table

PRICE_COLUMNS = (
    "id", "price", "stdError", "delta", "familyDelta", "localDelta", "gamma", "vega", "quotedAt",
    "smileError", "source", "status",
)
_TRADE_FIELDS = {
    "id", "kind", "type", "contract", "contract2", "strike", "expiry", "fixings", "barrier", "knock",
    "quantity", "multiplier", "book", "product",
}

_T = TypeVar("_T", bound=Table)


class Surface(abc.ABC):
    """The volatilities and prices of one family, which every result names.

    A family that is not ``OK`` gives a ``VolstreamWarning``.
    """

    product: str
    sequence: int
    as_of: datetime.datetime

    @abc.abstractmethod
    def table(self) -> Table:
        """Returns a row for each expiry, with its smile by delta."""

    def grid(
        self,
        expiries: Iterable[Time] | None = None,
        strikes: Iterable[float] | None = None,
        *,
        contract: str | None = None,
        spot: float | None = None,
    ) -> Grid:
        """Returns volatilities and European prices, by default at 20 even times and 61 even strikes.

        Each time is on the future of the next expiry, unless ``contract`` names one for all. ``spot`` reads the family
        at another front future.
        """
        if isinstance(expiries, str):
            expiries = [expiries]
        asked = {
            "expiries": None if expiries is None else ",".join(map(time_text, expiries)),
            "strikes": None if strikes is None else ",".join(repr(float(strike)) for strike in strikes),
            "contract": contract,
            "spot": None if spot is None else repr(float(spot)),
        }
        if "" in (asked["expiries"], asked["strikes"]):
            raise ValueError("give at least one expiry and one strike, or None for the usual ones")
        return self._named(Grid._of_csv(self._grid({name: text for name, text in asked.items() if text is not None})))

    def price(self, trades: Rows) -> Table:
        """Returns the price and the sensitivities of one unit of each trade, in their order.

        A trade has the columns of a trades file. Its ``fixings`` may be a list, or text with spaces between them.
        """
        book = list(plain_rows(trades))
        for place, trade in enumerate(book):
            unknown = sorted(trade.keys() - _TRADE_FIELDS)
            if unknown:
                raise ValueError(f"trade {place} has {unknown}, and a trade has only {sorted(_TRADE_FIELDS)}")
            for of_position in ("quantity", "multiplier", "book"):
                trade.pop(of_position, None)
            trade["id"] = str(trade.get("id", place))
            if isinstance(trade.get("fixings"), str):
                trade["fixings"] = trade["fixings"].split()
        prices = self._price(book) if book else Table(PRICE_COLUMNS, [])
        prices._columns["sequence"] = np.full(len(prices["id"]), self.sequence)
        return self._named(prices)

    def quantlib(self, contract: str, strikes: Iterable[float] | None = None) -> QuantLibSurface:
        """Returns one future's Black volatilities, up to its last expiry, as QuantLib's objects."""
        return to_quantlib(self.grid(strikes=strikes, contract=contract))

    def _named(self, table: _T) -> _T:
        table.product, table.sequence, table.as_of = self.product, self.sequence, self.as_of
        return table

    @abc.abstractmethod
    def _grid(self, asked: dict[str, str]) -> str:
        """Returns the grid as CSV."""

    @abc.abstractmethod
    def _price(self, trades: list[dict[str, Any]]) -> Table:
        """Prices at least one trade, each with an id and with its fixings as a list."""
