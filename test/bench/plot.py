"""Draws time against holes as SVG."""

import math
from html import escape

from measure import Fill

WIDTH, HEIGHT = 560, 360
LEFT, RIGHT, TOP, BOTTOM = 64, 536, 68, 308
STYLES = [("#0072b2", "none"), ("#d55e00", "7 4")]


def text(x: float, y: float, words: str, anchor: str = "middle", extra: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" {extra}>{escape(words)}</text>'


def line(points: list[tuple[float, float]], colour: str, dashes: str = "none") -> str:
    path = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
    return (f'<polyline points="{path}" fill="none" stroke="{colour}" stroke-width="1.5" '
            f'stroke-dasharray="{dashes}"/>')


def round_step(span: float) -> float:
    """1, 2 or 5 times a power of ten, such that at most six steps cover the span."""
    power = 10.0 ** math.floor(math.log10(span / 6))
    return next(power * factor for factor in (1, 2, 5, 10) if power * factor * 6 >= span)


def draw(title: str, series: dict[str, dict[int, Fill]]) -> str:
    """One line for each series of fills by number of holes. A cross marks a fill that failed."""
    counts = sorted({count for fills in series.values() for count in fills})
    longest = max(fill.seconds for fills in series.values() for fill in fills.values())
    step = round_step(longest)
    steps = math.ceil(longest / step)

    def x_of(count: int) -> float:
        return LEFT + (RIGHT - LEFT) * count / counts[-1]

    def y_of(seconds: float) -> float:
        return BOTTOM - (BOTTOM - TOP) * seconds / (steps * step)

    parts = [f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{HEIGHT}" '
             'font-family="sans-serif" font-size="13">',
             f'<rect width="{WIDTH}" height="{HEIGHT}" fill="white"/>',
             text(WIDTH / 2, 24, title, extra='font-size="16"'),
             text((LEFT + RIGHT) / 2, HEIGHT - 12, "holes"),
             text(-(TOP + BOTTOM) / 2, 18, "seconds", extra='transform="rotate(-90)"')]
    for seconds in (step * n for n in range(steps + 1)):
        y = y_of(seconds)
        parts += [line([(LEFT, y), (RIGHT, y)], "#dddddd" if seconds else "black"),
                  text(LEFT - 8, y + 4, f"{seconds:g}", "end")]
    parts += [text(x_of(count), BOTTOM + 20, str(count)) for count in counts]
    for index, ((name, fills), (colour, dashes)) in enumerate(zip(series.items(), STYLES)):
        key = LEFT + 160 * index
        points = [(x_of(count), y_of(fill.seconds)) for count, fill in fills.items()]
        parts += [line([(key, 46), (key + 32, 46)], colour, dashes),
                  text(key + 40, 50, name, "start"), line(points, colour, dashes)]
        for (x, y), fill in zip(points, fills.values()):
            if fill.grammar is None:
                parts += [line([(x - 5, y - side), (x + 5, y + side)], colour) for side in (5, -5)]
                parts.append(text(RIGHT, 50, "\N{MULTIPLICATION SIGN} no answer", "end"))
            else:
                parts.append(f'<circle cx="{x:.1f}" cy="{y:.1f}" r="3.5" fill="{colour}"/>')
    return "\n".join([*parts, "</svg>\n"])
