"""Constant-maturity volatilities through time, as a DataFrame."""

from __future__ import annotations

import io
import os
import subprocess
import warnings
from collections.abc import Sequence
from typing import TYPE_CHECKING

from ._errors import VolstreamError, VolstreamWarning
from ._family import _find_command
from ._rows import Time, time_text
from ._tables import _plain

if TYPE_CHECKING:
    import pandas

_TEXT = ("product", "tenor", "status", "source", "nearContract", "farContract")


def series_query(
    tenors: str | Sequence[str] | None, start: Time | None, end: Time | None, every: str | None
) -> dict[str, str | None]:
    """Returns what the route and the command are asked, by the names that they share."""
    return {
        "tenors": tenors if tenors is None or isinstance(tenors, str) else ",".join(tenors),
        "from": None if start is None else time_text(start),
        "to": None if end is None else time_text(end),
        "every": every,
    }


def series_frame(text: str) -> pandas.DataFrame:
    """Reads a series' CSV. A name such as NA stays a name."""
    import pandas

    frame = pandas.read_csv(io.StringIO(text), converters=dict.fromkeys(_TEXT, _plain))
    # Some times have a fraction of a second and some have none, which pandas' own parser refuses.
    frame["time"] = pandas.to_datetime([pandas.Timestamp(time) for time in frame["time"]], utc=True)
    return frame


def read_series(
    path: str | os.PathLike[str],
    product: str | None = None,
    tenors: str | Sequence[str] | None = None,
    start: Time | None = None,
    end: Time | None = None,
    every: str | None = None,
) -> pandas.DataFrame:
    """Returns what ``volstream series`` gives for a file of families, with a row for each family and tenor."""
    command = _find_command()
    if command is None:
        raise VolstreamError("this needs the volstream command: put it on the path, or set VOLSTREAM_COMMAND")
    asked = {"family": os.fspath(path), "product": product, **series_query(tenors, start, end, every)}
    flags = [f"--{name}={value}" for name, value in asked.items() if value is not None]
    ended = subprocess.run([command, "series", *flags], stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8")
    said = [line.removeprefix("volstream: ") for line in ended.stderr.splitlines() if line.startswith("volstream: ")]
    if ended.returncode != 0:
        raise VolstreamError("\n".join(said) or ended.stderr.strip())
    for line in said:
        warnings.warn(line, VolstreamWarning, stacklevel=2)
    return series_frame(ended.stdout)
