"""Time against size on logarithmic axes, as SVG.

The background is left clear, and every colour has contrast on both white and black.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from html import escape

from suite.results import Point

OURS = "vassign"

INK = "#7a828c"
OUR_COLOUR = "#2b7de9"
# Dashes tell the peers apart where colour does not.
PEER_STYLES = (("#d1691b", "7 3"), ("#1f9d6b", "2 3"), ("#b45fc9", "9 3 2 3"))

PANEL_WIDTH, HEIGHT = 440, 380
LEFT, RIGHT, TOP, BOTTOM = 62, 24, 62, 48
LEGEND_STEP = 90


@dataclass(frozen=True)
class Axis:
    low: float
    high: float
    start: float  # where low is drawn
    end: float

    def place(self, value: float) -> float:
        share = math.log(value / self.low) / math.log(self.high / self.low)
        return round(self.start + share * (self.end - self.start), 1)


def _text(x: float, y: float, words: str, anchor: str = "middle", extra: str = "") -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}"{extra}>{escape(words)}</text>'


def _time_label(power: int) -> str:
    shift, unit = (0, "s") if power >= 0 else (3, "ms") if power >= -3 else (6, "µs")
    return f"{10 ** (power + shift)} {unit}"


def _series(points: list[Point], x: Axis, y: Axis, index: int) -> Iterator[str]:
    name = points[0].series
    colour, dashes = (OUR_COLOUR, "none") if name == OURS else PEER_STYLES[index - 1]
    pen = f'fill="none" stroke="{colour}" stroke-width="2" stroke-dasharray="{dashes}"'
    places = [(x.place(point.n), y.place(point.seconds)) for point in points]
    yield f'<polyline points="{" ".join(f"{a},{b}" for a, b in places)}" {pen}/>'
    for point, (across, up) in zip(points, places, strict=True):
        if point.floor:
            yield f'<path d="M{across},{up - 8}l6,11h-12z" fill="{colour}"/>'
        else:
            yield f'<circle cx="{across}" cy="{up}" r="3.5" fill="{colour}"/>'
    legend = LEFT + index * LEGEND_STEP
    yield f'<path d="M{legend},40h22" {pen}/>'
    yield _text(legend + 27, 44, name, "start")


def _panel(points: list[Point], powers: range) -> Iterator[str]:
    sizes = sorted({point.n for point in points})
    right, bottom = PANEL_WIDTH - RIGHT, HEIGHT - BOTTOM
    x = Axis(sizes[0], sizes[-1], LEFT + 10, right - 10)
    y = Axis(10.0 ** powers[0], 10.0 ** powers[-1], bottom, TOP)
    yield _text(LEFT, 20, points[0].panel, "start", ' font-size="15" font-weight="bold"')
    for power in powers:
        level = y.place(10.0**power)
        yield f'<path d="M{LEFT},{level}H{right}" stroke="{INK}" stroke-opacity="0.3"/>'
        yield _text(LEFT - 8, level + 4, _time_label(power), "end")
    for n in sizes:
        yield _text(x.place(n), bottom + 18, f"{n:,}")
    yield _text((LEFT + right) / 2, bottom + 38, "n, workers and jobs")
    for index, name in enumerate(dict.fromkeys(point.series for point in points)):
        yield from _series(
            [point for point in points if point.series == name], x, y, index
        )


def draw(points: list[Point]) -> str:
    """One panel beside the other, on one scale of time.  A triangle marks a floor."""
    panels = list(dict.fromkeys(point.panel for point in points))
    logs = [math.log10(point.seconds) for point in points]
    powers = range(math.floor(min(logs)), math.ceil(max(logs)) + 1)
    width = PANEL_WIDTH * len(panels)
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{HEIGHT}"'
        f' viewBox="0 0 {width} {HEIGHT}" role="img"'
        f' font-family="sans-serif" font-size="13" fill="{INK}">',
        "<title>Time to a proven optimum against size</title>",
    ]
    for i, panel in enumerate(panels):
        lines.append(f'<g transform="translate({i * PANEL_WIDTH})">')
        lines += _panel([point for point in points if point.panel == panel], powers)
        lines.append("</g>")
    return "\n".join([*lines, "</svg>\n"])
