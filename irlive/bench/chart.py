"""Draws time and memory against size, with matplotlib. That is imported only when it is needed."""

import os
import textwrap
import warnings
from collections.abc import Mapping, Sequence
from io import BytesIO
from pathlib import Path
from typing import Any

from irlive.base.errors import IRError
from irlive.base.terminal import printable
from irlive.bench.comparison import Point
from irlive.bench.timing import Measurement, has_failed, limit_in

_SUFFIXES = (".svg", ".png", ".pdf", ".eps")
# A dollar sign starts no formula, and the text of an SVG can be searched.
_SETTINGS = {"text.parse_math": False, "text.usetex": False, "svg.fonttype": "none"}
_MARKERS = "osDvP"
_WIDTH, _PANEL_HEIGHT, _FILE_HEIGHT, _LEGEND_HEIGHT = 9, 3.4, 0.24, 0.6  # inches
_MOST_NAMED_FILES = 30
_LONGEST_NAME, _LONGEST_FILE = 90, 36  # characters


def refuse_if_impossible(path: str) -> None:
    if Path(path).suffix.lower() not in _SUFFIXES:
        hint = f"it needs a name, which must end in {', '.join(_SUFFIXES[:-1])} or {_SUFFIXES[-1]}"
        raise IRError("it is not clear which format the chart is to have", path, hint=hint)
    if os.path.isdir(path) or not os.path.isdir(os.path.dirname(path) or "."):
        raise IRError("the chart needs the name of a file, in a folder that exists", path)
    backend = os.environ.pop("MPLBACKEND", None)  # Jupyter's would fail here, and none is needed
    try:
        import matplotlib.figure  # noqa: F401
    except ImportError:
        hint = 'in irlive\'s folder, run: pip install ".[plot]"'
        raise IRError("--chart needs matplotlib", hint=hint) from None
    finally:
        os.environ.update({"MPLBACKEND": backend} if backend else {})


def drawn(panels: Mapping[str, Sequence[Point]], path: str | Path) -> bytes:
    """Each panel has a title, and gets one plot of time and one of memory."""
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    every = [point for points in panels.values() for point in points]
    tools, files = list(dict.fromkeys(each.tool for each in every)), _named_files(every)
    height = max(_PANEL_HEIGHT * len(panels), _FILE_HEIGHT * len(files) + 1)
    height += _LEGEND_HEIGHT * (1 + len(tools) // 3)
    with rc_context(_SETTINGS), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # the font may lack a letter of some name
        figure = Figure(figsize=(_WIDTH, height), layout="constrained")
        rows = figure.subfigures(len(panels), squeeze=False)[:, 0]
        for row, (title, points) in zip(rows, panels.items(), strict=True):
            row.suptitle(title)
            time, memory = row.subplots(1, 2, sharey=bool(files))
            for index, tool in enumerate(tools):
                own = [each for each in points if each.tool == tool]
                look = {"color": f"C{index}", "marker": _MARKERS[index % len(_MARKERS)]}
                _plot(time, memory, own, files, look)
            for axes, what in ((time, "seconds"), (memory, "peak memory in MB")):
                _label(axes, what, points, files)
        _add_legend(figure, tools, every)
        figure.savefig(image := BytesIO(), format=Path(path).suffix[1:].lower(), dpi=150)
    return image.getvalue()


def _named_files(points: Sequence[Point]) -> list[tuple[int, str]]:
    """A few files get a row each, in order of size. Any more are drawn against their size."""
    files = sorted({(each.statements, each.file) for each in points if each.file})
    return files if len(files) <= _MOST_NAMED_FILES else []


def _plot(
    time: Any, memory: Any, points: list[Point], files: list[tuple[int, str]], look: dict[str, str]
) -> None:
    def at(point: Point, value: float) -> tuple[float, float]:
        if files:
            return value, files.index((point.statements, point.file or ""))
        return max(point.statements, 1), value

    times, peaks = [], []
    for point in points:
        if isinstance(result := point.result, Measurement):
            times.append(at(point, result.seconds))
            peaks += [at(point, result.megabytes)] if result.megabytes else []
            spread = zip(at(point, result.least), at(point, result.greatest), strict=True)
            time.plot(*spread, color=look["color"], marker="|" if files else "_", linewidth=1)
        elif limit := limit_in(result):
            marker = ">" if files else "^"
            time.plot(*at(point, limit), color=look["color"], marker=marker, fillstyle="none")
            if times and not point.file:  # the true time is somewhere above
                time.plot(*zip(times[-1], at(point, limit), strict=True), ":", color=look["color"])
    line = "none" if any(each.file for each in points) else "solid"
    for axes, places in ((time, times), (memory, peaks)):
        if places:
            axes.plot(*zip(*places, strict=True), linestyle=line, markersize=4, **look)


def _label(axes: Any, what: str, points: Sequence[Point], files: list[tuple[int, str]]) -> None:
    axes.grid(color="0.9")
    values, inputs = (axes.xaxis, axes.yaxis) if files else (axes.yaxis, axes.xaxis)
    values.set_label_text(what)
    if not axes.lines:
        axes.text(0.5, 0.5, "nothing was measured", ha="center", transform=axes.transAxes)
        values.set_ticks([])
    if files:
        folders = {os.path.dirname(name) for _, name in files}
        folder = min(folders) if len(folders) == 1 else ""
        short = [(size, name.removeprefix(os.path.join(folder, ""))) for size, name in files]
        labels = [f"{_shortened(name, _LONGEST_FILE)} ({size:,})" for size, name in short]
        inputs.set_ticks(range(len(files)), labels)
        axes.set_ylim(len(files) - 0.5, -0.5)
        inputs.set_label_text("file (statements)" if what == "seconds" else "")
    else:
        inputs.set_label_text("statements")
        sizes = [max(each.statements, 1) for each in points] or [1]
        axes.set(xscale="log", xlim=(min(sizes) / 1.5, max(sizes) * 1.5))
        _use_round_numbers(inputs)
    if axes.lines:
        axes.set(**{f"{values.axis_name}scale": "log"})
        low, high = values.get_data_interval()
        axes.set(**{f"{values.axis_name}lim": (low / 1.6, high * 1.6)})
        _use_round_numbers(values)


def _use_round_numbers(axis: Any) -> None:
    """Write 0.3 and 10,000 in full. The fewer powers of ten an axis spans, the more ticks each."""
    from matplotlib.ticker import LogLocator, NullFormatter

    low, high = axis.get_view_interval()
    steps = (1, 2, 5) if high < 30 * low else (1, 3) if high < 500 * low else (1,)
    axis.set_major_locator(LogLocator(subs=steps))
    axis.set_major_formatter(lambda value, _: f"{value:,.9g}")
    axis.set_minor_formatter(NullFormatter())


def _add_legend(figure: Any, tools: list[str], points: Sequence[Point]) -> None:
    from matplotlib.lines import Line2D

    entries = {}
    for index, tool in enumerate(tools):
        label = textwrap.fill(_shortened(tool, _LONGEST_NAME), _LONGEST_NAME // 3)
        if any(has_failed(each.result) for each in points if each.tool == tool):
            label += "\n(a run that failed is left out)"
        line = Line2D([], [], color=f"C{index}", marker=_MARKERS[index % len(_MARKERS)])
        entries[line] = textwrap.indent(label, " ")  # a label that starts with _ would be left out
    if any(isinstance(each.result, str) and limit_in(each.result) for each in points):
        marker = ">" if _named_files(points) else "^"
        stopped = Line2D([], [], color="0.3", marker=marker, fillstyle="none", linestyle="none")
        entries[stopped] = "stopped at the time limit"
    title = "Medians, with bars from the least time to the greatest"
    figure.legend(entries, entries.values(), loc="outside lower center", ncols=3, title=title)


def _shortened(text: str, most: int) -> str:
    text = printable(text)
    return text if len(text) <= most else f"...{text[3 - most :]}"
