"""Time against size as an SVG, a log-log panel for each shape."""

from html import escape
from math import ceil, floor, log10

Series = dict[str, dict[str, dict[int, float]]]  # shape -> tool -> size -> seconds

COLOURS = ("#1c64d1", "#c2410c", "#15803d", "#7e22ce", "#a16207", "#475569")
PANEL, HEIGHT, LEFT, TOP, GAP = 180, 220, 60, 60, 40


def chart(series: Series) -> str:
    points = [p for tools in series.values() for line in tools.values() for p in line.items()]
    sizes = sorted({size for size, _ in points})
    low = floor(log10(min(seconds for _, seconds in points)))
    high = max(low + 1, ceil(log10(max(seconds for _, seconds in points))))
    tools = list(dict.fromkeys(tool for lines in series.values() for tool in lines))
    colour = {tool: COLOURS[index % len(COLOURS)] for index, tool in enumerate(tools)}

    def x(panel: int, size: int) -> int:
        share = log10(size / sizes[0]) / (log10(sizes[-1] / sizes[0]) or 1)
        return round(LEFT + panel * (PANEL + GAP) + 10 + share * (PANEL - 20))

    def y(seconds: float) -> int:
        return round(TOP + HEIGHT * (high - log10(seconds)) / (high - low))

    def text(
        left: float, top: float, words: str, anchor: str = "middle", fill: str = "#222"
    ) -> str:
        place = f'x="{left}" y="{top}" text-anchor="{anchor}"'
        return f'<text {place} fill="{fill}">{escape(words)}</text>'

    width, height = LEFT + len(series) * (PANEL + GAP), TOP + HEIGHT + 50
    parts = [f'<rect width="{width}" height="{height}" fill="white"/>']
    for index, tool in enumerate(tools):
        parts.append(text(LEFT + 110 * index, 20, f"\u25cf {tool}", "start", colour[tool]))
    for power in range(low, high + 1):
        parts.append(f'<path d="M{LEFT} {y(10**power)}H{width - GAP}" stroke="#ddd"/>')
        parts.append(text(LEFT - 8, y(10**power) + 4, f"{10**power:g} s", "end"))
    for panel, (shape, lines) in enumerate(series.items()):
        parts.append(text(LEFT + panel * (PANEL + GAP) + PANEL / 2, TOP - 12, shape))
        for size in sizes:
            parts.append(text(x(panel, size), TOP + HEIGHT + 18, f"{size / 1000:,g}k"))
        for tool, line in lines.items():
            corners = [(x(panel, size), y(seconds)) for size, seconds in line.items()]
            path = " ".join(f"{left},{top}" for left, top in corners)
            parts.append(f'<polyline points="{path}" fill="none" stroke="{colour[tool]}"/>')
            parts += [
                f'<circle cx="{a}" cy="{b}" r="3" fill="{colour[tool]}"/>' for a, b in corners
            ]
    parts.append(text(width / 2, height - 10, "statements; whole-process time"))
    opening = f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}"'
    return "\n".join([f'{opening} font-family="sans-serif" font-size="12">', *parts, "</svg>\n"])
