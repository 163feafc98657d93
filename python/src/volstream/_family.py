"""A family in hand: its smiles, and what the ``volstream`` command computes on it."""

from __future__ import annotations

import csv
import datetime
import gzip
import io
import json
import os
import shutil
import subprocess
import tempfile
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from ._errors import VolstreamError, VolstreamWarning
from ._rows import Time, time_text
from ._smile import Smile, table_cells
from ._surface import PRICE_COLUMNS, Surface
from ._tables import Table

_VERSION = 1
_QUALITY_COLUMNS = ("quotes", "lowestQuoted", "highestQuoted", "source", "status")
_EXPIRY_COLUMNS = (
    "contract", "expiry", "tau", "future", "observedFuture", "discount", "shift", "sheet", "quotedAt", *_QUALITY_COLUMNS
)
_MARK_COLUMNS = (
    "contract", "expiry", "type", "strike", "delta", "moneyness", "price", "vol", "marketVol", "time", "note", "state",
    "reason",
)
_GRID_FLAGS = {"expiries": "--at-expiries", "strikes": "--at-strikes", "contract": "--contract", "spot": "--spot"}


class Family(Surface):
    """One published family. ``json`` is the whole record.

    ``expiries``, ``smile`` and ``table`` need nothing else. The rest needs the command: ``VOLSTREAM_COMMAND``, or
    ``volstream`` on the path.
    """

    def __init__(self, text: str | bytes) -> None:
        try:
            self.json: dict[str, Any] = json.loads(text)
            self.product: str = self.json["product"]
            self.sequence: int = self.json["sequence"]
            self._level = self.json["levels"][self.json["current"]]
            time = np.datetime64(self.json["asOf"].removesuffix("Z"), "us").item()
        except (ValueError, LookupError, TypeError, AttributeError) as error:
            raise VolstreamError(f"this is not a family: {error!r}") from error
        if self.json.get("version", _VERSION) > _VERSION:
            raise VolstreamError(f"the family has version {self.json['version']}, which needs a later release")
        self.as_of: datetime.datetime = time.replace(tzinfo=datetime.timezone.utc)
        self.status: str = self.json.get("status", "OK")
        self.message: str = self.json.get("message", "")
        self.spot: float = self._level["spot"]

    def __repr__(self) -> str:
        return f"<Family {self.product} #{self.sequence} {self.as_of.isoformat()} {self.status}>"

    def expiries(self) -> Table:
        """Returns the current level's expiries, each with its future, its source, its status and its quotes."""
        return self._named(Table(_EXPIRY_COLUMNS, self._expiries()))

    def marks(self) -> Table:
        """Returns the marks in force and those that are refused, each with its time, its note and its state."""
        absent = dict.fromkeys(_MARK_COLUMNS, "")
        return self._named(Table(_MARK_COLUMNS, [{**absent, **mark} for mark in self.json.get("marks", ())]))

    def smile(self, expiry: Time, contract: str | None = None) -> Smile:
        """Returns the smile of a listed expiry, given its instant or its day in UTC, and its future if several have it.

        A smile that is not ``OK`` gives a ``VolstreamWarning``.
        """
        wanted = time_text(expiry)
        found = [
            one for one in self._expiries()
            if contract in (None, one["contract"])
            and (_moment(one["expiry"]) == _moment(wanted) if "T" in wanted else one["expiry"][:10] == wanted)
        ]
        name = f"{contract or self.product} at {wanted}"
        if not found:
            raise VolstreamError(f"no expiry of {name} is listed; expiries() has those that are, and grid() takes any")
        if len(found) > 1:
            choices = ", ".join(f"{one['contract']} {one['expiry']}" for one in found)
            raise VolstreamError(f"several expiries of {name} are listed; choose among {choices}")
        if "smile" not in found[0]:
            raise VolstreamError(f"the family has no smile for {name}; grid() computes one from its sheet")
        smile = Smile(found[0])
        smile.sequence = self.sequence
        if smile.status != "OK":
            warnings.warn(f"the smile of {name} is {smile.status}", VolstreamWarning, stacklevel=2)
        return smile

    def table(self) -> Table:
        """Returns a row for each expiry, with its smile by delta. Without the command it is read from the smiles."""
        expiries = self._expiries()
        if _find_command() or not any("smile" in one for one in expiries):
            return self._named(Table._of_csv(self._run("export", "--table", "--sources")))
        if self.status != "OK":
            text = f"the family of {self.product} is {self.status} ({self.message})"
            warnings.warn(text, VolstreamWarning, stacklevel=2)
        figures = [table_cells(Smile(one) if "smile" in one else None) for one in expiries]
        # One family has no close to compare with.
        changes = {name + "Change": None for name in ("future", *figures[0]) if not name.endswith(("Error", "Strike"))}
        shared = {"time": self._level["asOf"], "product": self.product, "closeTime": None, **changes}
        names = ["time", "product", "contract", "expiry", "tau", "future", *figures[0], *changes, "quotedAt"]
        rows = [{**shared, **one, **cells} for one, cells in zip(expiries, figures)]
        return self._named(Table([*names, "closeTime", *_QUALITY_COLUMNS], rows))

    def _expiries(self) -> list[dict[str, Any]]:
        """Returns the current level's expiries, with what an earlier release leaves out."""
        rows = []
        for expiry in self._level["expiries"]:
            row = {"quotedAt": self._level["asOf"], "observedFuture": expiry["future"], "quotes": None, **expiry}
            row["lowestQuoted"], row["highestQuoted"] = expiry.get("quotedStrikes") or (None, None)
            row["source"] = expiry.get("source", "UNKNOWN")
            row["status"] = "FAILED" if self.status == "FAILED" else expiry.get("status", self.status)
            rows.append(row)
        return rows

    def _grid(self, asked: dict[str, str]) -> str:
        flags = [f"{_GRID_FLAGS[name]}={text}" for name, text in asked.items()]
        return self._run("export", "--volatility=all", "--sources", "--times=20", "--strikes=61", *flags)

    def _price(self, trades: list[dict[str, Any]]) -> Table:
        names = dict.fromkeys(["id", "kind", "type", "contract", "strike", "expiry", "fixings"])
        names.update((name, None) for trade in trades for name in trade)
        text = io.StringIO()
        writer = csv.DictWriter(text, list(names))
        writer.writeheader()
        writer.writerows({**trade, "fixings": " ".join(trade.get("fixings", ()))} for trade in trades)
        return Table._of_csv(self._run("price", "-", given=text.getvalue()), PRICE_COLUMNS)

    def _run(self, *arguments: str, given: str = "") -> str:
        command = _find_command()
        if command is None:
            raise VolstreamError("this needs the volstream command: put it on the path, or set VOLSTREAM_COMMAND")
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder, "family.jsonl")
            file.write_text(json.dumps(self.json) + "\n", encoding="utf-8")
            ended = subprocess.run(
                [command, *arguments, f"--family={file}"], input=given, capture_output=True, encoding="utf-8"
            )
        said = [
            line.removeprefix("volstream: ").removeprefix(f"{file}: ")
            for line in ended.stderr.splitlines()
            if line.startswith("volstream: ")
        ]
        if ended.returncode != 0:
            raise VolstreamError("\n".join(said) or ended.stderr.strip())
        for line in said:
            warnings.warn(line, VolstreamWarning, stacklevel=4)
        return ended.stdout


def _find_command() -> str | None:
    return shutil.which(os.environ.get("VOLSTREAM_COMMAND", "volstream"))


def _moment(text: str) -> datetime.datetime:
    moment = datetime.datetime.fromisoformat(text.replace("Z", "+00:00"))
    if moment.tzinfo is None:
        raise ValueError(f"the time {text} has no zone; give it one, such as Z for UTC")
    return moment


def read_families(path: str | os.PathLike[str], product: str | None = None) -> Iterator[Family]:
    """Reads what ``calibrate``, ``tail`` or ``replay`` printed with ``--json``, one family at a time."""
    with open(path, "rb") as file:
        start = file.read(2)
    # Windows PowerShell saves a command's output as UTF-16.
    encoding = "utf-16" if start in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
    with gzip.open(path, "rt", encoding=encoding) if start == b"\x1f\x8b" else open(path, encoding=encoding) as lines:
        for number, line in enumerate(lines, 1):
            if not line.strip():
                continue
            try:
                family = Family(line)
            except VolstreamError as error:
                raise VolstreamError(f"{os.fspath(path)}:{number}: {error}") from error
            if product in (None, family.product):
                yield family
