"""What is read from a family's record alone."""

import datetime
import json

import numpy as np
import pytest
import QuantLib as ql

import volstream

STRIKES = [52, 60, 70, 80, 90, 112]
VOLS = [0.47, 0.41, 0.37, 0.35, 0.35, 0.39]
ERRORS = [0.008, 0.004, 0.001, 0.001, 0.002, 0.006]


def family(**fields):
    plain = {"expiry": "2024-04-17T18:30:00Z", "tau": 0.25, "future": 80, "discount": 0.99, "shift": 0, "sheet": 0}
    known = {"source": "QUOTED", "status": "OK", "quotes": 41, "quotedStrikes": [55, 110]}
    thin = {"source": "THIN", "status": "DEGRADED", "quotes": 0, "quotedStrikes": []}
    expiries = [
        {**plain, **known, "contract": "K", "smile": {"strike": STRIKES, "vol": VOLS, "error": ERRORS}},
        {**plain, **thin, "contract": "M", "smile": {"strike": [70, 90], "vol": [0.4, 0.3], "error": [0.02, 0.02]}},
        {**plain, "contract": "N", "expiry": "2024-05-16T18:30:00Z"},
    ]
    level = {"spot": 80, "asOf": "2024-03-01T19:30:00Z", "expiries": expiries, "sheets": []}
    record = {"product": "CL", "sequence": 1, "asOf": level["asOf"], "current": 0, "levels": [level], **fields}
    return volstream.Family(json.dumps(record))


@pytest.fixture(autouse=True)
def without_the_command(monkeypatch):
    monkeypatch.setenv("VOLSTREAM_COMMAND", "there-is-no-such-command")


def test_a_smile_is_quantlibs_natural_spline_and_prices_as_black():
    smile = family().smile("2024-04-17", "K")
    spline = ql.CubicNaturalSpline(STRIKES, VOLS)
    strikes = np.linspace(52, 112, 23)
    np.testing.assert_allclose(smile.vol(strikes), [spline(strike) for strike in strikes], atol=1e-12)
    assert smile.error(85) == pytest.approx(0.0015)
    assert smile.price("P", 73) == pytest.approx(ql.blackFormula(ql.Option.Put, 73, 80, spline(73) / 2, 0.99))
    assert np.isnan([smile.vol(51), smile.error(113), smile.price("C", -1)]).all()


def test_the_table_needs_no_command():
    table = family().table()
    strike, vol = table["put25Strike"][0], table["put25"][0]
    payoff = ql.PlainVanillaPayoff(ql.Option.Put, strike)
    assert ql.BlackCalculator(payoff, 80, vol / 2, 1).deltaForward() == pytest.approx(-0.25)
    price = ql.blackFormula(ql.Option.Call, 80, 80, 0.35 / 2)
    assert ql.bachelierBlackFormula(ql.Option.Call, 80, 80, table["atmNormal"][0] / 2) == pytest.approx(price)
    np.testing.assert_allclose(table["atmError"], [0.001, 0.02, np.nan])
    assert np.isnan(table["put10"][1])
    assert table["source"].tolist() == ["QUOTED", "THIN", "UNKNOWN"]
    np.testing.assert_array_equal(family().expiries()["highestQuoted"], [110, np.nan, np.nan])


def test_an_expiry_is_found_by_its_day_or_instant_and_doubts_are_told():
    instant = datetime.datetime(2024, 4, 17, 18, 30, tzinfo=datetime.timezone.utc)
    for time in (instant, instant.date(), family().expiries()["expiry"][0], "2024-04-17T13:30:00-05:00"):
        assert family().smile(time, "K").vol(80) == pytest.approx(0.35)
    with pytest.warns(volstream.VolstreamWarning, match="M at 2024-04-17 is DEGRADED"):
        assert family().smile("2024-04-17", "M").vol(75) == pytest.approx(0.375)
    with pytest.warns(volstream.VolstreamWarning, match="FAILED"):
        family(status="FAILED").smile("2024-04-17", "K")
    for day, cause in (("2024-04-17", "choose among K"), ("2024-04-18", "no expiry"), ("2024-05-16", "no smile")):
        with pytest.raises(volstream.VolstreamError, match=cause):
            family().smile(day)
