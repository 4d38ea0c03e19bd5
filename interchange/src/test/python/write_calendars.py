"""Writes what cftime makes of seeded counts in every calendar, for CalendarsTest."""

import warnings
from pathlib import Path

import cftime
import numpy as np

OUT = Path(__file__).resolve().parents[1] / "resources/cf/cftime.csv"
CALENDARS = ["standard", "proleptic_gregorian", "julian", "noleap", "all_leap", "360_day"]
UNITS = {
    "days since 0001-01-01": 800_000,
    "hours since 1582-10-04 12:00:00": 20_000,
    "days since 1900-02-28": 1500,
    "minutes since -0004-03-01": 5_000_000,
}


def main() -> None:
    warnings.simplefilter("ignore", cftime.CFWarning)
    random = np.random.default_rng(5)
    lines = []
    for calendar in CALENDARS:
        for units, reach in UNITS.items():
            for count in [0, 1, 24, *(random.integers(-4 * reach, 4 * reach, 9) / 4)]:
                date = cftime.num2date(count, units, calendar)
                day = (date - date.replace(month=1, day=1)).days + 1
                lines.append(f"{calendar},{units},{count},{date},{day}\n")
    OUT.write_text("".join(lines))


if __name__ == "__main__":
    main()
