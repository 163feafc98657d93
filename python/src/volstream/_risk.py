"""A book's risk, from the command or from a service."""

from __future__ import annotations

import csv
import io
import json
import os
import subprocess
import tempfile
import uuid
import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Union

from ._errors import VolstreamError, VolstreamWarning
from ._family import Family, _find_command
from ._http import Routes
from ._rows import Rows, plain_rows
from ._tables import Table

File = Union[str, "os.PathLike[str]"]
Sheet = Union[File, Rows]
Families = Union[File, Family, Iterable[Family]]

_COLUMNS = (
    "book", "product", "measure", "contract", "expiry", "bucket", "value", "smileError", "sequence", "asOf", "status"
)


def risk(
    families: Families,
    trades: Sheet,
    *,
    fixings: Sheet | None = None,
    spot: Iterable[float] | None = None,
    vol: Iterable[float] | None = None,
    scenarios: Sheet | None = None,
    explain: Families | None = None,
    var: Families | None = None,
    confidence: float | None = None,
    days: int | None = None,
    html: File | None = None,
) -> Table:
    """Returns the rows of ``volstream risk``, whose options these are. A table is a path, a DataFrame or dicts.

    Whatever is left out, such as an expired trade, gives a ``VolstreamWarning`` and shows in ``status``.
    """
    command = _find_command()
    if command is None:
        raise VolstreamError("this needs the volstream command: put it on the path, or set VOLSTREAM_COMMAND")
    with tempfile.TemporaryDirectory() as folder:
        asked = {
            "family": _families_file(Path(folder, "families"), families),
            "fixings": None if fixings is None else _sheet_file(Path(folder, "fixings"), fixings),
            "scenarios": None if scenarios is None else _sheet_file(Path(folder, "scenarios"), scenarios),
            "explain": None if explain is None else _families_file(Path(folder, "explain"), explain),
            "var": None if var is None else _families_file(Path(folder, "var"), var),
            "spot": numbers(spot),
            "vol": numbers(vol),
            "confidence": confidence,
            "days": days,
            "html": None if html is None else os.fspath(html),
        }
        flags = [f"--{name}={value}" for name, value in asked.items() if value is not None]
        ended = subprocess.run(
            [command, "risk", *flags, "--", _sheet_file(Path(folder, "trades"), trades)],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
        )
    said = [
        line.removeprefix("volstream: ").replace(folder + os.sep, "")
        for line in ended.stderr.splitlines()
        if line.startswith("volstream: ") and "% done" not in line
    ]
    if ended.returncode not in (0, 2) or (ended.returncode == 2 and len(ended.stdout.splitlines()) < 2):
        raise VolstreamError("\n".join(said) or ended.stderr.strip())
    _warn(said, stacklevel=3)
    return Table._of_csv(ended.stdout)


def ask_service(routes: Routes, query: Mapping[str, str | None], sheets: Mapping[str, Sheet | None]) -> Table:
    """Posts some tables as a form, and returns the report's rows."""
    boundary = uuid.uuid4().hex
    body = b"".join(
        f'--{boundary}\r\nContent-Disposition: form-data; name="{name}"\r\n\r\n'.encode() + _bytes(sheet) + b"\r\n"
        for name, sheet in sheets.items()
        if sheet is not None
    )
    form = f"multipart/form-data; boundary={boundary}"
    answer = json.loads(routes.call("risk", query, body + f"--{boundary}--\r\n".encode(), form))
    _warn([*answer["faults"], *answer["notes"]], stacklevel=4)
    return Table(_COLUMNS, answer["rows"])


def numbers(values: Iterable[float] | None) -> str | None:
    """Spells the moves of a grid."""
    return None if values is None else ",".join(repr(float(value)) for value in values) or None


def _warn(lines: Iterable[str], stacklevel: int) -> None:
    for line in lines:
        warnings.warn(line, VolstreamWarning, stacklevel=stacklevel)


def _bytes(sheet: Sheet) -> bytes:
    if isinstance(sheet, (str, os.PathLike)):
        return Path(sheet).read_bytes()
    rows = list(plain_rows(sheet))
    names = dict.fromkeys(name for row in rows for name in row)
    if "kind" in names:
        # A book of futures alone has no cell in these, and is known as trades by them.
        names.update(dict.fromkeys(("type", "strike", "expiry")))
    text = io.StringIO()
    writer = csv.DictWriter(text, list(names))
    writer.writeheader()
    for row in rows:
        writer.writerow({name: " ".join(cell) if isinstance(cell, list) else cell for name, cell in row.items()})
    return text.getvalue().encode()


def _sheet_file(spare: Path, sheet: Sheet) -> str:
    if isinstance(sheet, (str, os.PathLike)):
        return os.fspath(sheet)
    spare.write_bytes(_bytes(sheet))
    return str(spare)


def _families_file(spare: Path, families: Families) -> str:
    if isinstance(families, (str, os.PathLike)):
        return os.fspath(families)
    with spare.open("w", encoding="utf-8") as file:
        for family in [families] if isinstance(families, Family) else families:
            file.write(json.dumps(family.json) + "\n")
    return str(spare)
