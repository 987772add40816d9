# Writes test/fixtures/quantlib-curves.json: QuantLib's log-linear curves from made-up swap rates and par yields.
import json
from pathlib import Path

import QuantLib as ql

TENORS = {
    "swap": "1W 2W 1M 3M 6M 9M 1Y 18M 2Y 3Y 5Y 10Y 12Y 30Y 50Y".split(),
    "par": "1M 6W 2M 3M 4M 6M 1Y 2Y 3Y 5Y 7Y 10Y 20Y 30Y".split(),
}
PERCENT = [5.31, 5.3, 5.26, 5.12, 4.9, 4.71, 4.55, 4.28, 4.1, 3.95, 3.9, 4.02, 4.11, 3.87, 3.4]
# The lag, the day count and the calendar.
SWAPS = {
    "USD": (2, ql.Actual360(), ql.UnitedStates(ql.UnitedStates.GovernmentBond)),
    "EUR": (2, ql.Actual360(), ql.TARGET()),
    "GBP": (0, ql.Actual365Fixed(), ql.UnitedKingdom(ql.UnitedKingdom.Exchange)),
    "JPY": (2, ql.Actual365Fixed(), ql.Japan()),
}


def swap_helper(tenor, rate, currency):
    lag, basis, calendar = SWAPS[currency]
    index = ql.OvernightIndex(currency, 0, ql.USDCurrency(), calendar, basis)
    quote = ql.QuoteHandle(ql.SimpleQuote(rate))
    return ql.OISRateHelper(lag, tenor, quote, index, ql.YieldTermStructureHandle(), True)


def par_helper(today, tenor, rate):
    calendar, at_end = ql.NullCalendar(), ql.Date.isEndOfMonth(today)
    if tenor < ql.Period("6M"):
        return ql.DepositRateHelper(rate, tenor, 0, calendar, ql.Unadjusted, at_end, ql.Actual365Fixed())
    end = calendar.advance(today, tenor, ql.Unadjusted, at_end)
    rules = ql.Unadjusted, ql.Unadjusted, ql.DateGeneration.Forward, at_end
    schedule = ql.Schedule(today, end, ql.Period("6M"), calendar, *rules)
    par = ql.QuoteHandle(ql.SimpleQuote(100))
    return ql.FixedRateBondHelper(par, 0, 100, schedule, [rate], ql.ActualActual(ql.ActualActual.ISMA), ql.Unadjusted)


def case(rates, currency, date, quotes):
    today = ql.Settings.instance().evaluationDate = ql.DateParser.parseISO(date)
    terms = [(ql.Period(tenor), percent / 100) for tenor, percent in quotes.items()]
    helpers = [swap_helper(*term, currency) if rates == "swap" else par_helper(today, *term) for term in terms]
    curve = ql.PiecewiseLogLinearDiscount(today, helpers, ql.Actual365Fixed())
    zero = lambda day: round(curve.zeroRate(day, ql.Actual365Fixed(), ql.Continuous).rate(), 12)
    zeros = {day.ISO(): zero(day) for day in curve.dates()[1:]}
    return {"rates": rates, "currency": currency, "date": date, "quotes": quotes, "zeroRates": zeros}


if __name__ == "__main__":
    # Over Columbus Day, starting on a month's last business day, and on a month's last day.
    chosen = [("swap", "USD", date) for date in ["2026-10-08", "2027-02-24", "2026-11-30"]]
    chosen += [("swap", currency, "2026-04-01") for currency in ["EUR", "GBP", "JPY"]]
    chosen += [("par", "USD", date) for date in ["2026-10-08", "2026-11-30"]]
    cases = [case(*one, dict(zip(TENORS[one[0]], PERCENT))) for one in chosen]
    text = json.dumps({"version": ql.__version__, "cases": cases})
    (Path(__file__).parents[1] / "fixtures" / "quantlib-curves.json").write_text(text + "\n")
