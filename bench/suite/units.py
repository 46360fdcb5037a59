"""Figures as the tables print them: three significant digits and a unit."""

import math


def number(value: float) -> str:
    if value == 0:
        return "0"
    places = 2 - math.floor(math.log10(abs(float(f"{value:.3g}"))))
    return f"{round(value, places):,.{max(places, 0)}f}"


def seconds(value: float) -> str:
    return f"{number(value)} s" if value >= 0.9995 else f"{number(value * 1000)} ms"


def megabytes(value: float) -> str:
    return f"{number(value / 1e6)} MB"


def count(value: float) -> str:
    return f"{round(value):,}"


def percent(fraction: float) -> str:
    return f"{number(100 * fraction)}%"


def costs(k: int) -> str:
    return "1 cost" if k == 1 else f"{k} costs"


BY_NAME = {"seconds": seconds, "bytes": megabytes, "count": count}
