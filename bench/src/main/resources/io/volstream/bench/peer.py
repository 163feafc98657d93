"""Answers the benchmarks' requests with QuantLib: one JSON object a line, in and out.

Strikes and prices are divided by the future. Only QuantLib's own work is timed, not the making of its inputs.
"""
import json
import math
import sys
import time

import numpy
import QuantLib as ql
from scipy.linalg import solve_banded

TODAY = ql.Date(1, 1, 2020)
ql.Settings.instance().evaluationDate = TODAY
DAY_COUNT = ql.Actual365Fixed()
ONE = ql.QuoteHandle(ql.SimpleQuote(1.0))


def curve(rate):
    return ql.YieldTermStructureHandle(ql.FlatForward(TODAY, rate, DAY_COUNT))


def kind(strike):
    return ql.Option.Call if strike >= 1 else ql.Option.Put


def fit(request):
    """Calibrates Andreasen-Huge, and gives its prices and local volatilities at each smile's probes."""
    quotes = ql.CalibrationSet()
    for smile in request["smiles"]:
        exercise = ql.EuropeanExercise(TODAY + smile["days"])
        for strike, stdev in zip(smile["strikes"], smile["stdevs"]):
            option = ql.VanillaOption(ql.PlainVanillaPayoff(kind(strike), strike), exercise)
            quotes.push_back((option, ql.SimpleQuote(stdev / math.sqrt(smile["days"] / 365))))
    method = ql.AndreasenHugeVolatilityInterpl
    model = method(quotes, ONE, curve(0.0), curve(0.0), method.Linear, getattr(method, request["type"]), 500)
    start = time.perf_counter()
    model.calibrationError()
    seconds = time.perf_counter() - start
    prices, sigmas, before = [], [], 0
    for smile in request["smiles"]:
        tau = smile["days"] / 365
        prices.append([model.optionPrice(tau, strike, kind(strike)) for strike in smile["probes"]])
        sigmas.append([model.localVol((before + tau) / 2, strike) for strike in smile["probes"]])
        before = tau
    return {"seconds": seconds, "prices": prices, "sigmas": sigmas}


def convert(request):
    """Finds the volatility of each American price with QdFp and Brent's method, from Black's as a first guess."""
    sigma = ql.SimpleQuote(0.3)
    rates = curve(request["rate"])
    surface = ql.BlackConstantVol(TODAY, ql.NullCalendar(), ql.QuoteHandle(sigma), DAY_COUNT)
    process = ql.BlackScholesMertonProcess(ONE, rates, rates, ql.BlackVolTermStructureHandle(surface))
    engine = ql.QdFpAmericanEngine(process, getattr(ql.QdFpAmericanEngine, request["scheme"])())
    solver = ql.Brent()
    seconds, vols = 0, []
    for days, strike, price in request["quotes"]:
        option = ql.VanillaOption(ql.PlainVanillaPayoff(kind(strike), strike), ql.AmericanExercise(TODAY, TODAY + days))
        option.setPricingEngine(engine)
        discount = math.exp(-request["rate"] * days / 365)

        def miss(vol, option=option, price=price):
            sigma.setValue(vol)
            return option.NPV() - price

        start = time.perf_counter()
        guess = ql.blackFormulaImpliedStdDev(kind(strike), strike, 1.0, price, discount) / math.sqrt(days / 365)
        vols.append(solver.solve(miss, request["accuracy"], guess, 0.001))
        seconds += time.perf_counter() - start
    return {"seconds": seconds, "vols": vols}


def plainly(request):
    """Prices an American put or a knock-out on a sheet itself, by implicit steps of two sizes on a fine, even mesh."""
    tau, rate, barrier = request["days"] / 365, request["rate"], request.get("barrier")
    edge = math.log(barrier or 2)
    dy = abs(edge) / round(abs(edge) / 5e-4)
    low, high = (-2.5, 2.5) if not barrier else (-2.5, edge) if edge > 0 else (edge, 2.5)
    y = dy * numpy.arange(round(low / dy), round(high / dy) + 1)
    payoff = numpy.maximum((1 if request.get("call") else -1) * (numpy.exp(y) - request["strike"]), 0)
    if barrier:
        payoff[-1 if edge > 0 else 0] = 0
    ends = [0] + [min(one["tau"], tau) for one in request["slices"][:-1]] + [tau]

    def solve(fineness):
        value = payoff
        for one, start, end in reversed(list(zip(request["slices"], ends, ends[1:]))):
            steps = fineness * math.ceil(500 * (end - start) / tau)
            dt = (end - start) / max(steps, 1)
            a = dt * numpy.interp(y, one["y"], one["sigma"]) ** 2 / (2 * dy * dy)
            a[[0, -1]] = 0
            bands = numpy.array([numpy.roll(-a * (1 - dy / 2), 1), 1 + 2 * a, numpy.roll(-a * (1 + dy / 2), -1)])
            for _ in range(steps):
                value = math.exp(-rate * dt) * solve_banded((1, 1), bands, value)
                value = value if barrier else numpy.maximum(value, payoff)
        return value[-round(low / dy)]

    return {"price": 2 * solve(2) - solve(1)}


def american(request):
    """Prices a put under the local volatility that QuantLib derives from a small grid of implied ones."""
    rate, steps, days = curve(request["rate"]), request["steps"], request["days"]
    surface = ql.BlackVarianceSurface(
        TODAY, ql.NullCalendar(), [TODAY + day for day in days], request["strikes"], ql.Matrix(request["vols"]), DAY_COUNT
    )
    surface.setInterpolation("bicubic")
    surface.enableExtrapolation()
    process = ql.BlackProcess(ONE, rate, ql.BlackVolTermStructureHandle(surface))
    payoff = ql.PlainVanillaPayoff(ql.Option.Put, request["strike"])
    option = ql.VanillaOption(payoff, ql.AmericanExercise(TODAY, TODAY + days[-1]))
    where_undefined = surface.blackVol(TODAY + days[-1], 1.0)
    option.setPricingEngine(
        ql.FdBlackScholesVanillaEngine(process, steps, 2 * steps, 2, ql.FdmSchemeDesc.Douglas(), True, where_undefined)
    )
    start = time.process_time()
    value = option.NPV()
    return {"seconds": time.process_time() - start, "price": value}


for line in sys.stdin:
    asked = json.loads(line)
    try:
        answer = {"fit": fit, "convert": convert, "plainly": plainly, "american": american}[asked["do"]](asked)
    except RuntimeError as error:
        answer = {"error": str(error)}
    print(json.dumps(answer), flush=True)
