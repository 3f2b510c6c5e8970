"""Pictures by matplotlib, from the panels that the command line gives to gnuplot."""
import math
from importlib import import_module
from typing import Any

PALETTE = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#666666"]


def axes_for(count: int, given: Any) -> list[Any]:
    if given is not None:
        axes = list(import_module("numpy").ravel(given))
        if len(axes) < count:
            raise ValueError(f"the picture has {count} panels, but {len(axes)} axes were given")
        return axes
    columns = count if count <= 4 else 3
    rows = math.ceil(count / columns)
    figure = import_module("matplotlib.pyplot").figure(figsize=(4.5 * columns, 4 * rows),
                                                       layout="constrained")
    return [figure.add_subplot(rows, columns, index + 1) for index in range(count)]


def plain(text: str) -> str:
    """Dollar signs would start a formula."""
    return text.replace("$", r"\$")


def draw_series(axes: Any, series: dict[str, Any], panel: dict[str, Any]) -> None:
    index = series["colour"]
    colour = "black" if index is None else PALETTE[index % len(PALETTE)]
    for number, piece in enumerate(series["pieces"]):
        x = [point.real for point in piece]
        y = [point.imag if point.imag > 0 or not panel["log_y"] else math.nan for point in piece]
        if series["is_area"]:
            axes.fill(x, y, color=colour, alpha=0.18, linewidth=0, antialiased=False)
        else:
            axes.plot(x, y, color=colour, marker="o" if series["is_marked"] else "", markersize=3,
                      linestyle=["-", "--", ":", "-."][(index or 0) // len(PALETTE) % 4],
                      label=plain(series["label"]) if number == 0 else "")


def draw_panels(panels: list[dict[str, Any]], given: Any) -> Any:
    all_axes = axes_for(len(panels), given)
    for axes, panel in zip(all_axes, panels):
        for series in panel["series"]:
            draw_series(axes, series, panel)
        axes.set(title=plain(panel["title"]), xlabel=panel["x_label"], ylabel=panel["y_label"],
                 xscale="log" if panel["log_x"] else "linear",
                 yscale="log" if panel["log_y"] else "linear")
        if panel["window"]:
            axes.set(xlim=panel["window"][:2], ylim=panel["window"][2:], aspect="equal")
        if axes.get_legend_handles_labels()[0]:
            axes.legend(fontsize="small")
    return all_axes[0].figure


def draw_grids(grids: list[Any], given: Any) -> Any:
    """Blue below 1 and red above, by the logarithm."""
    all_axes = axes_for(len(grids), given)
    scale = import_module("matplotlib.colors").LogNorm(1e-2, 1e2)
    for axes, grid in zip(all_axes, grids):
        mesh = axes.pcolormesh(grid.re, grid.im, grid.values.clip(1e-3, 1e3), norm=scale,
                               cmap="RdBu_r", rasterized=True)
        axes.set(title=plain(grid.rk or f"{grid.precond}, M = {grid.M}, K = {grid.sweeps}"),
                 aspect="equal")
        axes.figure.colorbar(mesh, ax=axes, extend="both")
    return all_axes[0].figure
