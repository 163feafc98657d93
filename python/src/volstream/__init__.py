"""Volstream's families, volatilities and prices, from a running service or from files.

A family's smiles are read from its record. Every other number is computed by the service or by the ``volstream``
command. The names here are the package's API.
"""

from ._client import Client
from ._errors import VolstreamError, VolstreamWarning
from ._family import Family, read_families
from ._quantlib import QuantLibSurface
from ._series import read_series
from ._risk import risk
from ._smile import Smile
from ._surface import Surface
from ._tables import Grid, Table

__all__ = [
    "Client",
    "Family",
    "Grid",
    "QuantLibSurface",
    "Smile",
    "Surface",
    "Table",
    "VolstreamError",
    "VolstreamWarning",
    "read_families",
    "risk",
    "read_series",
]
