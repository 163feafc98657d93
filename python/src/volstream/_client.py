"""A running service."""

from __future__ import annotations

import contextlib
import functools
import json
import os
import time
import warnings
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any

from ._errors import VolstreamError, VolstreamWarning
from ._family import Family
from ._http import Routes
from ._risk import Sheet, ask_service, numbers
from ._rows import Rows, Time, plain_rows, time_text
from ._series import series_frame, series_query
from ._surface import PRICE_COLUMNS, Surface
from ._tables import Table

if TYPE_CHECKING:
    import pandas

# A quarter of what the service takes in one request.
_BATCH_BYTES = 1 << 20
_DECISION_CELLS = {"time", "type", "strike", "delta", "moneyness", "price", "vol", "style", "future", "contract2"}


class Client:
    """The service at the ``http`` address of its ``ready`` line. The token is by default ``VOLSTREAM_HTTP_TOKEN``."""

    def __init__(self, url: str = "http://127.0.0.1:8080", token: str | None = None, timeout: float = 60) -> None:
        self._routes = Routes(url, token or os.environ.get("VOLSTREAM_HTTP_TOKEN"), timeout)

    def products(self) -> dict[str, dict[str, Any]]:
        """Returns the figures of each product's latest update, by its name."""
        return _products(self._routes)

    def family(self, product: str, at: Time | None = None) -> Family:
        """Returns a product's latest family, or the one that stood at a time."""
        family = Family(self._routes.call("family", {"product": product, "at": None if at is None else time_text(at)}))
        if at is None:
            _warn_if_late(json.loads(self._routes.call("products", {})), stacklevel=3)
        return family

    def series(
        self,
        product: str,
        tenors: str | Sequence[str] | None = None,
        start: Time | None = None,
        end: Time | None = None,
        every: str | None = None,
    ) -> pandas.DataFrame:
        """Returns constant-maturity volatilities by delta, with a row for each published family and tenor.

        ``every`` takes the last family of each period, such as ``5m``, or with ``close`` that of each trading day.
        """
        asked = series_query(tenors, start, end, every)
        asked.update(product=product, format="csv")
        return series_frame(self._routes.call("series", asked))

    def quotes(self, product: str, at: Time | None = None) -> pandas.DataFrame:
        """Returns the latest quotes, or those behind the family that stood at a time, with what became of each."""
        import pandas

        asked = {"product": product, "at": None if at is None else time_text(at)}
        answer = json.loads(self._routes.call("quotes", asked))
        if answer["sampled"]:
            warnings.warn(f"these are a sample of {answer['total']} quotes", VolstreamWarning, stacklevel=2)
        rows = [{**one, "expiry": pandas.Timestamp(one["expiry"])} for one in answer["quotes"]]
        return pandas.DataFrame(rows).assign(sequence=answer["sequence"])

    def surface(self, product: str, at: Time | None = None) -> Surface:
        """Returns the latest family, or the one that stood at a time, as a view on which the service computes.

        It stays on that family while the feed moves on. Call this again for a newer one.
        """
        return _ServedSurface(self._routes, product, None if at is None else time_text(at))

    def risk(
        self,
        trades: Sheet,
        *,
        fixings: Sheet | None = None,
        spot: Iterable[float] | None = None,
        vol: Iterable[float] | None = None,
        scenarios: Sheet | None = None,
        since: Time | None = None,
        at: Time | None = None,
        var: bool = False,
        confidence: float | None = None,
        days: int | None = None,
    ) -> Table:
        """Returns the rows of ``volstream.risk`` on each product's latest family, or on those that stood ``at`` a time.

        ``since`` explains the P&L from an earlier time, and ``var`` adds the value at risk from the closes that the
        service keeps. A path is that of a CSV file.
        """
        times = {name: None if time is None else time_text(time) for name, time in (("since", since), ("at", at))}
        sheets = {"trades": trades, "fixings": fixings, "scenarios": scenarios}
        tail = {"var": "true" if var else None, "confidence": confidence, "days": days}
        query = {name: None if value is None else str(value) for name, value in tail.items()}
        return ask_service(self._routes, {"spot": numbers(spot), "vol": numbers(vol), **times, **query}, sheets)

    def updates(self, product: str | None = None) -> Iterator[Family]:
        """Returns the latest family of one product or of each, and then the new ones as they come.

        A reader that lags skips to the latest. A lost connection is tried again for as long as the timeout.
        """
        seen: dict[str, tuple[int, object]] = {}
        heard: float | None = None
        late = False
        while True:
            connected = False
            try:
                for name, data in self._routes.events({"product": product, "families": "true"}):
                    connected = True
                    if name == "status":
                        status = json.loads(data)
                        if not late:
                            _warn_if_late(status, stacklevel=3)
                        late = bool(status["problem"] or status.get("behind"))
                    elif name == "family":
                        family = Family(data)
                        if seen.get(family.product) != (family.sequence, family.as_of):
                            seen[family.product] = (family.sequence, family.as_of)
                            yield family
            except VolstreamError as error:
                heard = time.monotonic() if connected else heard
                refused = error.status is not None and error.status < 500
                if refused or heard is None or time.monotonic() - heard > self._routes.timeout:
                    raise
                time.sleep(1)

    def post_quotes(self, quotes: Rows, close: bool = True) -> int:
        """Sends rows of the tidy layout, and returns how many the service has stored.

        ``close`` ends their price surface at once, as after a snapshot. Rows go in batches of a megabyte, and one bad
        row refuses its whole batch.
        """
        batches: list[list[bytes]] = [[]]
        size = 0
        for row in plain_rows(quotes):
            line = json.dumps(row, allow_nan=False).encode() + b"\n"
            if size + len(line) > _BATCH_BYTES:
                batches.append([])
                size = 0
            batches[-1].append(line)
            size += len(line)
        accepted = 0
        for batch in filter(None, batches):
            last = close and batch is batches[-1]
            try:
                answer = json.loads(self._routes.call("quotes", {"close": "true" if last else None}, b"".join(batch)))
            except VolstreamError as error:
                if accepted:
                    raise VolstreamError(f"after the first {accepted} rows were sent: {error}", error.status) from None
                raise
            accepted += answer["accepted"]
            for warning in answer.get("warnings", ()):
                warnings.warn(warning, VolstreamWarning, stacklevel=2)
        return accepted

    def mark(self, product: str, contract: str, expiry: Time, *, note: str, **cells: Any) -> None:
        """Sets a volatility by hand, given cells of the tidy layout such as ``delta=-0.25, vol=0.31``.

        ``time`` is by default that of the product's latest family. The next family's ``marks()`` say whether it is met.
        """
        self._decide("mark", product, contract, expiry, note, cells)

    def release(self, product: str, contract: str, expiry: Time, *, note: str, time: Time | None = None) -> None:
        """Ends an expiry's marks."""
        self._decide("release", product, contract, expiry, note, {"time": time})

    def bust(self, product: str, contract: str, expiry: Time | None = None, *, note: str, **cells: Any) -> None:
        """Takes back the prices of a future, of an expiry, or with ``type`` and ``strike`` of one option.

        ``price`` is the right one. ``time`` is by default that of the product's latest family.
        """
        self._decide("bust", product, contract, expiry, note, cells if expiry is not None else {"type": "F", **cells})

    def _decide(
        self, action: str, product: str, contract: str, expiry: Time | None, note: str, cells: dict[str, Any]
    ) -> None:
        # The service passes over a column that it does not know, and a misspelt strike would bust a whole expiry.
        if unknown := sorted(cells.keys() - _DECISION_CELLS):
            raise TypeError(f"{', '.join(unknown)} is not among {', '.join(sorted(_DECISION_CELLS))}")
        row = {**cells, "product": product, "contract": contract, "expiry": expiry, "action": action, "note": note}
        if row.get("time") is None:
            row["time"] = Family(self._routes.call("family", {"product": product})).as_of
        self.post_quotes([row])


def _warn_if_late(status: dict[str, Any], stacklevel: int) -> None:
    cause = status["problem"] or status.get("behind")
    if cause:
        warnings.warn(f"the service may be out of date: {cause}", VolstreamWarning, stacklevel=stacklevel)


def _products(routes: Routes) -> dict[str, dict[str, Any]]:
    answer = json.loads(routes.call("products", {}))
    _warn_if_late(answer, stacklevel=4)
    return {product["product"]: product for product in answer["products"]}


def _fixing(text: str) -> str | dict[str, Any]:
    day, known, price = text.partition("=")
    return {"time": day, "price": float(price)} if known else text


class _ServedSurface(Surface):
    def __init__(self, routes: Routes, product: str, at: str | None) -> None:
        self._routes = routes
        self._at = at
        self.product = product
        # A surface may be made before its product has a family. Its first use then finds one, or says what is wrong.
        with contextlib.suppress(VolstreamError):
            self._family

    @functools.cached_property
    def _family(self) -> Family:
        return Family(self._routes.call("surface", {"product": self.product, "at": self._at}))

    def __getattr__(self, name: str) -> Any:
        if name in ("sequence", "as_of"):
            return getattr(self._family, name)
        raise AttributeError(name)

    def table(self) -> Table:
        return self._named(Table._of_csv(self._ask("table", {"format": "csv", "sources": "true"})))

    def _grid(self, asked: dict[str, str]) -> str:
        return self._ask("grid", {**asked, "sources": "true"})

    def _price(self, trades: list[dict[str, Any]]) -> Table:
        book = [{**trade, "fixings": list(map(_fixing, trade["fixings"]))} if "fixings" in trade else trade
                for trade in trades]
        answer = self._ask("price", {}, json.dumps({"trades": book}).encode())
        return Table(PRICE_COLUMNS, json.loads(answer)["trades"])

    def _ask(self, route: str, query: dict[str, str], body: bytes | None = None) -> str:
        family = self._family
        which = {"product": self.product, "sequence": str(family.sequence), "at": self._at or family.json["asOf"]}
        answer = self._routes.call(route, {**which, **query}, body)
        if self._at is None:
            _products(self._routes)
        if family.status != "OK":
            text = f"the family of {self.product} is {family.status} ({family.message})"
            warnings.warn(text, VolstreamWarning, stacklevel=4)
        return answer
