# Writes test/fixtures/quantlib-holidays.json: the weekday holidays of QuantLib's calendars, as MM-DD by year.
import json
from pathlib import Path

import QuantLib as ql

CALENDARS = {
    "NYSE": ql.UnitedStates(ql.UnitedStates.NYSE),
    "TARGET": ql.TARGET(),
    "London": ql.UnitedKingdom(ql.UnitedKingdom.Exchange),
    "Tokyo": ql.Japan(),
}


def holidays(calendar, year):
    days = calendar.holidayList(ql.Date(1, 1, year), ql.Date(31, 12, year))
    return " ".join(day.ISO()[5:] for day in days)


recorded = {name: {year: holidays(one, year) for year in range(2015, 2023)} for name, one in CALENDARS.items()}
text = json.dumps({"version": ql.__version__, "holidays": recorded}, indent=1)
(Path(__file__).parents[1] / "fixtures" / "quantlib-holidays.json").write_text(text + "\n")
