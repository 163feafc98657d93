"""Against ``volstream up --accept-quotes`` at VOLSTREAM_TEST_URL, with its token and the command in the environment."""

import json
import os

import numpy as np
import pandas as pd
import pytest
import QuantLib as ql

import volstream

PRODUCT = "SIM Python/1"
EXPIRY = "2024-11-15T19:30:00Z"
STRIKES = [56, 63, 70, 77, 84]
SMILE = np.array([0.40, 0.35, 0.32, 0.33, 0.36])
TRADES = [
    {"id": "-call", "kind": "EUROPEAN", "type": "C", "contract": "Z", "strike": 77, "expiry": EXPIRY},
    {"kind": "AMERICAN", "type": "P", "contract": "Z", "strike": 63, "expiry": EXPIRY, "quantity": -5},
    {"kind": "ASIAN", "type": "C", "contract": "Z", "strike": 70, "fixings": "2024-09-24=69.5 2024-10-01..2024-10-04"},
]


def quotes(time, vols):
    shared = {"time": pd.Timestamp(time), "product": PRODUCT, "contract": "Z"}
    options = pd.DataFrame({**shared, "expiry": EXPIRY, "strike": STRIKES, "vol": vols})
    return pd.concat([pd.DataFrame([{**shared, "type": "F", "price": 70}]), options])


@pytest.fixture(scope="module")
def client():
    return volstream.Client(os.environ["VOLSTREAM_TEST_URL"])


@pytest.fixture(scope="module")
def families(client):
    """Two families, a day and two points of volatility apart, as they came."""
    updates = client.updates(PRODUCT)
    came = []
    for time, vols in (("2024-09-24T18:30:00Z", SMILE - 0.02), ("2024-09-25T18:30:00Z", SMILE)):
        assert client.post_quotes(quotes(time, vols)) == 6
        came.append(next(updates))
    updates.close()
    return came


def test_the_latest_and_past_families_are_those_that_came(client, families):
    assert [(family.sequence, family.status, family.spot) for family in families] == [(1, "OK", 70), (2, "OK", 70)]
    assert client.family(PRODUCT).json == families[1].json
    assert client.family(PRODUCT, at=families[0].as_of + pd.Timedelta("1h")).json == families[0].json
    assert client.products()[PRODUCT]["sequence"] == 2
    assert families[1].expiries().to_frame().expiry.tolist() == [pd.Timestamp(EXPIRY)]


def test_the_volatilities_that_were_posted_come_back(client, families):
    surface = client.surface(PRODUCT)
    grid = surface.grid(["2024-10-15", pd.Timestamp(EXPIRY)], STRIKES)
    assert grid.matrix().shape == (2, 5) and grid.strikes.tolist() == STRIKES
    np.testing.assert_allclose(grid.matrix()[1], SMILE, atol=5e-4)
    assert surface.grid([EXPIRY] * 2, [70]).matrix().shape == (2, 1)
    row = surface.table().to_frame().iloc[0]
    assert (row["product"], row.atm) == (PRODUCT, pytest.approx(0.32, abs=5e-4))


def test_a_file_gives_what_the_service_gives(client, families, tmp_path):
    path = tmp_path / "families.jsonl"
    path.write_text("".join(json.dumps(family.json) + "\n" for family in families))
    first, last = volstream.read_families(path, PRODUCT)
    live = client.surface(PRODUCT)

    pd.testing.assert_frame_equal(last.grid().to_frame(), live.grid().to_frame())
    pd.testing.assert_frame_equal(last.price(pd.DataFrame(TRADES)).to_frame(), live.price(TRADES).to_frame())
    assert first.table()["atm"][0] == pytest.approx(0.30, abs=5e-4)
    with pytest.raises(volstream.VolstreamError, match="NONE"):
        last.grid(contract="NONE")


def test_a_series_and_the_quotes_behind_a_past_family_come_from_the_topics(client, families, tmp_path):
    path = tmp_path / "families.jsonl"
    path.write_text("".join(json.dumps(family.json) + "\n" for family in families))
    series = client.series(PRODUCT, ["45d", "1y"])

    pd.testing.assert_frame_equal(series, volstream.read_series(path, PRODUCT, "45d,1y"))
    assert series.time.tolist() == [family.as_of for family in families for _ in range(2)]
    assert series.status.tolist() == ["OK", "DEGRADED"] * 2
    np.testing.assert_allclose(series.atm[::2], [0.30, 0.32], atol=5e-4)
    assert client.series(PRODUCT, "45d", start="2024-09-25").sequence.tolist() == [2]
    assert client.series(PRODUCT, "45d", end="2024-09-24", every="close").sequence.tolist() == [1]
    assert client.series(PRODUCT, start="2030-01-01").empty
    behind = client.quotes(PRODUCT, at="2024-09-24")
    np.testing.assert_allclose(behind.marketVol, SMILE - 0.02, atol=5e-4)
    assert set(behind.outcome) == {"USED"}


def test_quantlib_finds_the_same_prices(client, families):
    surface = client.surface(PRODUCT)
    market = surface.quantlib("Z")
    assert (market.today, market.expiry) == (ql.Date(25, 9, 2024), ql.Date(15, 11, 2024))
    ql.Settings.instance().evaluationDate = market.today
    call = ql.VanillaOption(ql.PlainVanillaPayoff(ql.Option.Call, 77), ql.EuropeanExercise(market.expiry))
    call.setPricingEngine(ql.AnalyticEuropeanEngine(market.process))
    put = ql.VanillaOption(ql.PlainVanillaPayoff(ql.Option.Put, 63), ql.AmericanExercise(market.today, market.expiry))
    put.setPricingEngine(
        ql.FdBlackScholesVanillaEngine(market.process, 80, 200, 2, ql.FdmSchemeDesc.Douglas(), True, 0.32)
    )
    ours = surface.price(TRADES[:2])["price"]
    assert call.NPV() == pytest.approx(ours[0], rel=1e-3)
    assert put.NPV() == pytest.approx(ours[1], rel=5e-3)


def test_a_surface_stays_on_its_family_and_every_result_names_it(client):
    def post(time, vols):
        client.post_quotes(quotes(time, vols).assign(product="SIM-STAYS"))
        return next(updates)

    surface = client.surface("SIM-STAYS")
    updates = client.updates("SIM-STAYS")
    first = post("2024-09-25T18:30:00Z", SMILE)
    before = surface.price(TRADES[:1])
    post("2024-09-25T18:31:00Z", SMILE + 0.05)
    updates.close()

    after = surface.price(TRADES[:1])
    assert after["price"] == before["price"] < client.surface("SIM-STAYS").price(TRADES[:1])["price"]
    assert after.to_frame().sequence.tolist() == [1]
    for result in (surface, after, surface.table(), surface.grid([EXPIRY], [70])):
        assert (result.product, result.sequence, result.as_of) == ("SIM-STAYS", 1, first.as_of)
    assert surface.table()["atm"][0] == pytest.approx(0.32, abs=5e-4)
    assert client.surface("SIM-STAYS").sequence == 2
    assert client.surface("SIM-STAYS", at=first.as_of).sequence == 1


def test_a_books_risk_is_the_same_from_the_service_and_from_families(client, families):
    book = pd.DataFrame([*TRADES, {**TRADES[0], "id": "old", "expiry": "2024-09-02"}]).assign(product=PRODUCT, book="b")
    with pytest.warns(volstream.VolstreamWarning) as heard:
        asked = {"spot": [-5, 5], "confidence": 97.5}
        live = client.risk(book, since=families[0].as_of, var=True, **asked).to_frame()
        saved = volstream.risk(families, book, explain=families[0], var=families, **asked).to_frame()
    assert sum("the trade old of b" in str(warning.message) for warning in heard) == 2
    pd.testing.assert_frame_equal(live, saved, atol=1e-9)
    assert set(live.status) == {"PARTIAL"} and set(live.sequence) == {2}
    assert list(live[live.measure == "var"].bucket) == ["97.5%"]
    pnl = live[live.measure == "pnl"].set_index("bucket").value
    assert pnl["volatility"] == pytest.approx(2 * live[live.measure == "vega"].value.sum(), rel=0.1)


def test_a_family_that_is_not_sound_is_warned_of(client):
    updates = client.updates("SIM-GUESSED")
    client.post_quotes(quotes("2024-09-25T18:30:00Z", SMILE).dropna(subset="vol").assign(product="SIM-GUESSED"))
    assert next(updates).status == "DEGRADED"
    with pytest.warns(volstream.VolstreamWarning, match="guessed"):
        client.surface("SIM-GUESSED").table()


def test_a_desk_marks_busts_and_releases(client):
    name = "SIM-DESK"
    updates = client.updates(name)
    client.post_quotes(quotes("2024-09-25T18:30:00Z", SMILE).assign(product=name))
    assert len(next(updates).marks()["note"]) == 0

    client.mark(name, "Z", EXPIRY, moneyness=1, vol=0.4, note="desk, by hand")
    marked = next(updates)
    assert marked.smile(EXPIRY).source == "MARKED"
    assert marked.smile(EXPIRY).vol([70]) == pytest.approx([0.4], abs=1e-4)
    assert marked.marks().to_frame()[["note", "state"]].values.tolist() == [["desk, by hand", "MET"]]

    client.bust(name, "Z", EXPIRY, type="C", strike=84, note="a typo")
    assert next(updates).expiries()["highestQuoted"].tolist() == [77]
    client.release(name, "Z", "2024-11-15", note="quoted again")
    assert next(updates).smile(EXPIRY).vol([70]) == pytest.approx([0.32], abs=5e-4)
    with pytest.raises(TypeError, match="strikes"):
        client.bust(name, "Z", EXPIRY, strikes=84, note="a slip")


def test_refusals_keep_their_causes(client):
    with pytest.raises(volstream.VolstreamError, match="NONE") as refusal:
        client.family("NONE")
    assert refusal.value.status == 404
    with pytest.raises(volstream.VolstreamError, match="line 2: vol '38"):
        client.post_quotes(quotes("2024-09-25T18:30:00Z", 100 * SMILE - 2))
    with pytest.raises(volstream.VolstreamError) as refusal:
        volstream.Client(os.environ["VOLSTREAM_TEST_URL"], token="not the right token").products()
    assert refusal.value.status == 401
    with pytest.raises(ValueError, match="Side"):
        client.surface(PRODUCT).price([{**TRADES[0], "Side": "Sell"}])
