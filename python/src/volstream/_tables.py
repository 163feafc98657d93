"""Results, as columns of numpy arrays."""

from __future__ import annotations

import csv
import datetime
import io
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    import pandas

_TEXT = {
    "id", "product", "contract", "source", "status", "type", "note", "state", "reason", "book", "measure", "bucket"
}
_TIMES = {"time", "expiry", "quotedAt", "closeTime", "asOf"}

_T = TypeVar("_T", bound="Table")


def _array(name: str, cells: Sequence[Any]) -> NDArray[Any]:
    if name in _TEXT:
        return np.array(["" if cell is None else cell for cell in cells], dtype=str)
    if name in _TIMES:
        return np.array([cell.removesuffix("Z") if cell else "NaT" for cell in cells], dtype="datetime64[ms]")
    if name == "sequence" and all(cell not in ("", None) for cell in cells):
        return np.array([int(cell) for cell in cells], dtype=np.int64)
    return np.array([np.nan if cell in ("", None) else float(cell) for cell in cells])


def _plain(cell: str) -> str:
    """Drops the apostrophe that keeps a spreadsheet from running a name as a formula."""
    return cell[1:] if cell.startswith(("'=", "'+", "'-", "'@")) else cell


class Table(Mapping[str, NDArray[Any]]):
    """Arrays of one length by their columns' names. Times are UTC, and a number that does not exist is NaN.

    One that a surface gave names its family by ``product``, ``sequence`` and ``as_of``, as do its frame's ``attrs``.
    """

    product: str | None = None
    sequence: int | None = None
    as_of: datetime.datetime | None = None

    def __init__(self, names: Sequence[str], rows: Sequence[Mapping[str, Any]]) -> None:
        self._columns = {name: _array(name, [row[name] for row in rows]) for name in names}

    @classmethod
    def _of_csv(cls: type[_T], text: str, names: Sequence[str] = ()) -> _T:
        reader = csv.DictReader(io.StringIO(text))
        rows = [{name: _plain(cell) for name, cell in row.items()} for row in reader]
        return cls(names or reader.fieldnames or (), rows)

    def __getitem__(self, name: str) -> NDArray[Any]:
        return self._columns[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._columns)

    def __len__(self) -> int:
        return len(self._columns)

    def __repr__(self) -> str:
        rows = max(map(len, self._columns.values()), default=0)
        family = "" if self.sequence is None else f" on {self.product} #{self.sequence}"
        return f"<{type(self).__name__} of {rows} rows{family}: {', '.join(self)}>"

    def to_frame(self) -> pandas.DataFrame:
        """Returns the columns as a pandas DataFrame."""
        import pandas

        frame = pandas.DataFrame(
            {name: pandas.to_datetime(cells, utc=True) if name in _TIMES else cells for name, cells in self.items()}
        )
        if self.sequence is not None:
            frame.attrs.update(product=self.product, sequence=self.sequence, as_of=self.as_of)
        return frame


class Grid(Table):
    """A table with a row for each time and strike."""

    @property
    def strikes(self) -> NDArray[np.float64]:
        """The strikes, in the order that was asked for."""
        return self["strike"][: self._width()]

    @property
    def times(self) -> NDArray[np.datetime64]:
        """The times, in the order that was asked for."""
        return self["time"][:: self._width()]

    def matrix(self, name: str = "blackVol") -> NDArray[Any]:
        """Returns a column with a row for each time and a column for each strike."""
        return self[name].reshape(-1, self._width())

    def _width(self) -> int:
        """Returns the number of strikes. A time may be asked for twice, so they must repeat too."""
        times, strikes = self["time"], self["strike"]
        for width in np.flatnonzero(strikes == strikes[0])[1:]:
            if len(strikes) % width == 0:
                by_time = times.reshape(-1, width)
                if (by_time == by_time[:, :1]).all() and (strikes.reshape(-1, width) == strikes[:width]).all():
                    return int(width)
        return len(strikes)
