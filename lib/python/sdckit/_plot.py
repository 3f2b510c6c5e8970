"""Pictures by matplotlib, from the figures that the command line gives to gnuplot."""
import math
import re
import textwrap
from importlib import import_module
from typing import Any

DASHES = ["-", "--", ":", "-.", (0, (5, 2, 1, 2, 1, 2))]
MARKERS = "os^DxvPh"


def axes_for(count: int, columns: int, given: Any, foot: float = 0) -> list[Any]:
    """A new figure keeps `foot` inches free below its panels."""
    if given is not None:
        axes = list(import_module("numpy").ravel(given))
        if len(axes) < count:
            raise ValueError(f"the picture has {count} panels, but {len(axes)} axes were given")
        return axes
    rows = math.ceil(count / columns)
    height = 3.8 * rows + foot
    figure = import_module("matplotlib.pyplot").figure(figsize=(4.5 * columns, height),
                                                       layout="constrained")
    figure.get_layout_engine().set(rect=(0, foot / height, 1, 1 - foot / height))
    return [figure.add_subplot(rows, columns, index + 1) for index in range(count)]


def plain(text: str) -> str:
    """Dollar signs would start a formula."""
    return text.replace("$", r"\$")


def formula(text: str) -> str:
    return re.sub(r"([_^])\{(.*?)\}", r"$\1\\mathregular{\2}$", text)


def look(series: dict[str, Any]) -> dict[str, Any]:
    style = series["style"]
    if style == "ring":
        return {"color": series["colour"], "linestyle": "", "marker": "o", "markersize": 10,
                "fillstyle": "none"}
    if style == "dots":
        return {"color": series["colour"], "linestyle": "", "marker": "o", "markersize": 2}
    if style in ("guide", "area"):
        return {"color": series["colour"], "linewidth": 0.8 if style == "guide" else 8}
    return {"color": series["colour"], "linestyle": DASHES[series["dash"] % len(DASHES)],
            "marker": MARKERS[series["marker"] % len(MARKERS)] if style == "marked_line" else "",
            "markersize": 4, "fillstyle": "none" if series["marker"] % 2 else "full"}


def draw_series(axes: Any, series: dict[str, Any], is_log: bool) -> None:
    x: list[float] = []
    y: list[float] = []
    for piece in series["pieces"]:
        if series["style"] == "area":
            axes.fill([z.real for z in piece], [z.imag for z in piece], color=series["colour"])
            continue
        # A line has a gap at NaN.
        x += [math.nan] + [z.real for z in piece]
        y += [math.nan] + [z.imag if z.imag > 0 or not is_log else math.nan for z in piece]
    if not x:
        return
    is_guide = series["style"] == "guide"
    axes.plot(x[1:], y[1:], label="" if is_guide else plain(series["label"]), **look(series))
    if is_guide and series["label"]:
        axes.text(x[-1], y[-1], " " + series["label"], color=series["colour"], va="center")


def draw_panel(axes: Any, panel: dict[str, Any]) -> None:
    for series in panel["series"]:
        draw_series(axes, series, panel["y"]["is_log"])
    axes.set_title(plain(panel["title"]), fontsize="medium")
    axes.set(aspect="equal" if panel["is_plane"] else "auto")
    for name in "xy":
        axis = panel[name]
        axes.set(**{name + "scale": "log" if axis["is_log"] else "linear"})
        ticks = {at: formula(label) for at, label in axis["ticks"] if label}
        drawn = getattr(axes, name + "axis")
        drawn.set_ticks(list(ticks), list(ticks.values()))
        drawn.set_minor_formatter("")
        axes.set(**{name + "label": formula(axis["label"]), name + "lim": axis["range"]})


def draw_figure(picture: dict[str, Any], given: Any) -> Any:
    """On axes of the caller's there is no caption, and the first of them gets the legend."""
    columns = picture["columns"]
    line = import_module("matplotlib.lines").Line2D
    handles = [line([], [], label=plain(entry["label"]), **look(entry))
               for entry in picture["legend"]]
    caption = textwrap.wrap(plain(picture["caption"]), 56 * columns)
    caption_height = 0.17 * len(caption) + 0.1
    per_row = max(1, 50 * columns // max((len(h.get_label()) + 8 for h in handles), default=1))
    foot = caption_height + 0.25 * math.ceil(len(handles) / per_row) + 0.05
    all_axes = axes_for(len(picture["panels"]), columns, given, foot)
    for axes, panel in zip(all_axes, picture["panels"]):
        draw_panel(axes, panel)
    figure = all_axes[0].figure
    if given is None:
        height = figure.get_figheight()
        figure.text(0.5, 0.05 / height, "\n".join(caption), ha="center", va="bottom")
        if handles:
            figure.legend(handles=handles, loc="lower center", ncol=per_row, frameon=False,
                          bbox_to_anchor=(0.5, caption_height / height), borderaxespad=0)
    elif handles:
        all_axes[0].legend(handles=handles, fontsize="small")
    return figure


def draw_grids(grids: list[Any], given: Any) -> Any:
    """Blue below 1 and red above, by the logarithm."""
    all_axes = axes_for(len(grids), min(len(grids), 3), given)
    scale = import_module("matplotlib.colors").LogNorm(1e-2, 1e2)
    for axes, grid in zip(all_axes, grids):
        mesh = axes.pcolormesh(grid.re, grid.im, grid.values.clip(1e-3, 1e3), norm=scale,
                               cmap="RdBu_r", rasterized=True)
        axes.set(title=plain(grid.rk or f"{grid.precond}, M = {grid.M}, K = {grid.sweeps}"),
                 aspect="equal")
        axes.figure.colorbar(mesh, ax=axes, extend="both")
    return all_axes[0].figure
