"""Times QuantLib on the cases that timing.ts sends, one JSON line in and one out. Only the benchmark uses this."""
import json
import sys
import time

import QuantLib as ql

TODAY = ql.Date(2, 1, 2029)
EXPIRY = TODAY + 365
DAYS = ql.Actual365Fixed()
ql.Settings.instance().evaluationDate = TODAY


def process(request, asset):
    market = request["market"]
    curve = lambda rate: ql.YieldTermStructureHandle(ql.FlatForward(TODAY, rate, DAYS))
    vol = ql.BlackConstantVol(TODAY, ql.NullCalendar(), request["model"]["vols"][asset], DAYS)
    spot = ql.QuoteHandle(ql.SimpleQuote(market["spots"][asset]))
    return ql.BlackScholesMertonProcess(
        spot, curve(market["dividendYields"][asset]), curve(market["rate"]), ql.BlackVolTermStructureHandle(vol)
    )


def option_and_engine(request, grid):
    """A one-year vanilla or spread option under constant parameters. The grid is nodes on each axis, then time steps."""
    contract = request["contract"]
    terms = contract["payoff"]
    payoff = ql.PlainVanillaPayoff(ql.Option.Call if terms["option"] == "call" else ql.Option.Put, terms["strike"])
    exercise = ql.AmericanExercise(TODAY, EXPIRY) if "exercise" in contract else ql.EuropeanExercise(EXPIRY)
    if terms["type"] == "spread":
        option = ql.BasketOption(ql.SpreadBasketPayoff(payoff), exercise)
        correlation = request["model"]["correlation"]
        engine = ql.Fd2dBlackScholesVanillaEngine(process(request, 0), process(request, 1), correlation, *grid)
    else:
        option = ql.VanillaOption(payoff, exercise)
        if grid:
            engine = ql.FdBlackScholesVanillaEngine(process(request, 0), grid[1], grid[0])
        else:
            engine = ql.QdFpAmericanEngine(process(request, 0), ql.QdFpAmericanEngine.fastScheme())
    return option, engine


def path_drawer(assets, steps, batch):
    """Draws a batch of paths of correlated Black-Scholes assets, and does nothing with them."""
    request = {"market": {"spots": [100], "rate": 0.04, "dividendYields": [0.02]}, "model": {"vols": [0.2]}}
    correlation = [[1.0 if i == j else 0.45 for j in range(assets)] for i in range(assets)]
    joint = ql.StochasticProcessArray([process(request, 0) for _ in range(assets)], correlation)
    uniforms = ql.UniformRandomSequenceGenerator(assets * steps, ql.UniformRandomGenerator(1))
    normals = ql.GaussianRandomSequenceGenerator(uniforms)
    generator = ql.GaussianMultiPathGenerator(joint, list(ql.TimeGrid(steps / 4, steps)), normals, False)

    def draw():
        for _ in range(batch):
            generator.next()

    return draw


def max_call(assets, paths):
    """The Bermudan of Andersen and Broadie (2004), by regression. The engine exercises at each of its steps."""
    request = {"market": {"spots": [100], "rate": 0.05, "dividendYields": [0.1]}, "model": {"vols": [0.2]}}
    independent = [[float(i == j) for j in range(assets)] for i in range(assets)]
    joint = ql.StochasticProcessArray([process(request, 0) for _ in range(assets)], independent)
    payoff = ql.MaxBasketPayoff(ql.PlainVanillaPayoff(ql.Option.Call, 100))
    option = ql.BasketOption(payoff, ql.AmericanExercise(TODAY, TODAY + 3 * 365))
    return option, ql.MCAmericanBasketEngine(
        joint, "pseudorandom", timeSteps=9, requiredSamples=paths, seed=1, nCalibrationSamples=paths // 5
    )


case = json.load(sys.stdin)
count = 200 if "paths" in case else 1
if "paths" in case:
    prepare, work = lambda: None, path_drawer(**case["paths"], batch=count)
else:
    if "maxCall" in case:
        option, engine = max_call(**case["maxCall"])
    else:
        option, engine = option_and_engine(case["request"], case.get("grid"))
    # Setting the engine drops the last result. Only the calculation is timed.
    prepare, work = lambda: option.setPricingEngine(engine), option.NPV
times, total = [], 0
while total < 500:
    prepare()
    start = time.perf_counter()
    value = work()
    times.append(1000 * (time.perf_counter() - start))
    total += times[-1]
print(json.dumps({"price": value, "milliseconds": sorted(times)[len(times) // 2] / count, "version": ql.__version__}))
