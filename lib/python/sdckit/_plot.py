"""Pictures by matplotlib, from the page that the command line gives to gnuplot.

A page's lengths are in points, and its places and sizes are complex numbers x + iy.
"""
import math
import re
from importlib import import_module
from typing import Any, NamedTuple

# The shape of each, whether it is filled, and its size.
MARKERS = [("o", True, 3.6), ("s", False, 3.6), ("^", True, 3.8), ("D", False, 3.4),
           ("x", False, 3.8), ("v", False, 3.8), ("s", True, 3.4), ("+", False, 4.8),
           ("D", True, 3.2), ("o", False, 3.8)]
# So that a label stays text, whatever the user's settings are.
AS_TEXT = {"usetex": False, "parse_math": False}


def module(name: str) -> Any:
    return import_module("matplotlib." + name)


def formula(text: str) -> str:
    return re.sub(r"([_^])\{(.*?)\}", r"$\1\\mathregular{\2}$", text)


def look(series: dict[str, Any]) -> dict[str, Any]:
    """The keywords of a Line2D."""
    style = series["style"]
    keywords = {"color": series["colour"], "linewidth": series["width"], "linestyle": "",
                "solid_capstyle": "butt"}
    if style in ("line", "marked_line", "guide"):
        # matplotlib measures dashes in line widths.
        dashes = tuple(part / series["width"] for part in series["dashes"])
        keywords["linestyle"] = (0, dashes) if dashes else "-"
    if style not in ("line", "guide"):
        shape, is_filled, size = {"ring": ("o", False, 9.0), "dots": ("o", True, 1.0)}.get(
            style, MARKERS[series["marker"]])
        keywords.update(marker=shape, markersize=size, markeredgewidth=0.8,
                        fillstyle="full" if is_filled else "none")
    return keywords


def artist_of(series: dict[str, Any], is_log: bool = False) -> Any:
    pieces = series["pieces"]
    if series["style"] == "area":
        # A border of the same colour hides the cuts that lead to holes.
        return module("collections").PolyCollection(
            [[(z.real, z.imag) for z in piece] for piece in pieces], color=series["colour"],
            linewidth=0.3, zorder=0.4)
    x: list[float] = []
    y: list[float] = []
    for piece in pieces:
        # A line has a gap at NaN.
        x += [math.nan] + [z.real for z in piece]
        y += [math.nan] + [z.imag if z.imag > 0 or not is_log else math.nan for z in piece]
    label = "" if series["style"] == "guide" else series["label"].replace("$", r"\$")
    return module("lines").Line2D(x[1:], y[1:], label=label, **look(series))


class Sample(NamedTuple):
    """A legend's picture of an entry. It is its own handler, in matplotlib's terms."""
    series: list[dict[str, Any]]
    size: complex

    def legend_artist(self, legend: Any, handle: Any, font_size: float, box: Any) -> Any:
        place = module("transforms").Affine2D().scale(
            box.width / self.size.real, box.height / self.size.imag
        ).translate(-box.xdescent, -box.ydescent)
        for series in self.series:
            artist = artist_of(series)
            artist.set_transform(place + box.get_transform())
            box.add_artist(artist)
        return artist


def add_legend(owner: Any, page: dict[str, Any], columns: int, **keywords: Any) -> None:
    # matplotlib fills a legend column by column.
    entries = [entry for column in range(columns) for entry in page["legend"][column::columns]]
    if not entries:
        return
    samples = [Sample(series, page["sample_size"]) for _, series in entries]
    handles = [module("lines").Line2D([], []) for _ in entries]
    legend = owner.legend(handles, ["?"] * len(entries), ncol=columns,
                          handler_map=dict(zip(handles, samples)),
                          handlelength=page["sample_size"].real / page["font_size"], **keywords)
    # The texts are set afterwards, since a legend drops a label that starts with "_".
    for text, (lines, _) in zip(legend.get_texts(), entries):
        text.set(text="\n".join(lines), **AS_TEXT)


def set_axis(axes: Any, name: str, axis: dict[str, Any]) -> None:
    axes.set(**{name + "scale": "log" if axis["is_log"] else "linear"})
    numbers = {at: formula(label) for at, label in axis["ticks"] if label}
    drawn = getattr(axes, name + "axis")
    drawn.set_ticks(list(numbers), list(numbers.values()))
    drawn.set_ticks([at for at, label in axis["ticks"] if not label], minor=True)
    drawn.set_minor_formatter("")
    axes.set(**{name + "label": formula(axis["label"]), name + "lim": axis["range"]})


def colour_scale(page: dict[str, Any]) -> dict[str, Any]:
    largest = 10 ** page["heat_decades"]
    colours = module("colors")
    return {"norm": colours.LogNorm(1 / largest, largest),
            "cmap": colours.LinearSegmentedColormap.from_list("sdckit", page["heat_colours"])}


def draw_panel(axes: Any, panel: dict[str, Any], page: dict[str, Any]) -> None:
    if panel["heat_map"]:
        numpy = import_module("numpy")
        shape, logarithms = panel["heat_map"]
        axes.pcolormesh(numpy.linspace(*panel["x"]["range"], shape[1]),
                        numpy.linspace(*panel["y"]["range"], shape[0]),
                        10 ** numpy.frombuffer(logarithms).reshape(shape), rasterized=True,
                        **colour_scale(page))
    for series in panel["series"]:
        if not any(series["pieces"]):
            continue
        add = axes.add_collection if series["style"] == "area" else axes.add_line
        add(artist_of(series, panel["y"]["is_log"]))
        if series["style"] == "guide" and series["label"]:
            end = series["pieces"][0][-1]
            axes.annotate(series["label"], (end.real, end.imag), (2, 0), textcoords="offset points",
                          color=series["colour"], va="center", fontsize=page["font_size"])
    axes.set_title(panel["title"], fontsize="medium", **AS_TEXT)
    for name in "xy":
        set_axis(axes, name, panel[name])


def add_frame(figure: Any, panel: dict[str, Any], page: dict[str, Any]) -> Any:
    width, height = page["size"].real, page["size"].imag
    corner, size = panel["corner"], panel["size"]
    return figure.add_axes((corner.real / width, corner.imag / height, size.real / width,
                            size.imag / height))


def fit_to_page(axes: Any, panel: dict[str, Any], font_size: float, is_bar: bool = False) -> None:
    """Gives the texts round a frame the size and the place that the page left for them."""
    axes.set_title("\n".join(panel["title_lines"]), fontsize=font_size, pad=4.5, **AS_TEXT)
    axes.tick_params(labelsize=font_size, length=2.5, width=0.5, pad=2)
    axes.tick_params(which="minor", length=1.4, width=0.5)
    for spine in axes.spines.values():
        spine.set_linewidth(0.5)
    for name in "xy":
        axis = panel[name]
        drawn = getattr(axes, name + "axis")
        drawn.set_label_text(formula("\n".join(axis["label_lines"])), fontsize=font_size)
        if not axis["has_numbers"]:
            drawn.set_tick_params(label1On=False)
    gap = panel["y"]["label_gap"] / panel["size"].real
    axes.xaxis.set_label_coords(0.5, -(panel["x"]["label_gap"] + 1) / panel["size"].imag)
    axes.yaxis.set_label_coords(1 + gap if is_bar else -gap, 0.5)


def draw_on_new_figure(page: dict[str, Any]) -> Any:
    width, height, font_size = page["size"].real, page["size"].imag, page["font_size"]
    figure = module("pyplot").figure(figsize=(width / 72, height / 72), layout="none")
    for panel in page["panels"]:
        axes = add_frame(figure, panel, page)
        draw_panel(axes, panel, page)
        fit_to_page(axes, panel, font_size)
        if not panel["is_plane"]:
            axes.grid(color="#E4E4E4", linewidth=0.5)
    if bar := page["colour_bar"]:
        axes = add_frame(figure, bar, page)
        figure.colorbar(module("cm").ScalarMappable(**colour_scale(page)), cax=axes)
        set_axis(axes, "y", bar["y"])
        fit_to_page(axes, bar, font_size, is_bar=True)
    add_legend(figure, page, page["legend_columns"], loc="upper center", fontsize=font_size,
               bbox_to_anchor=(0.5, page["legend_top"] / height), frameon=False, borderpad=0,
               borderaxespad=0, labelspacing=0.35, handletextpad=0.45, columnspacing=1.1,
               handleheight=0.9)
    if page["caption"]:
        figure.text(0.5, page["caption_top"] / height, "\n".join(page["caption"]), ha="center",
                    va="top", fontsize=font_size, linespacing=1.15, **AS_TEXT)
    return figure


def draw_on_given_axes(page: dict[str, Any], given: Any) -> Any:
    """There is no caption, and the first of the axes gets the legend."""
    all_axes = list(import_module("numpy").ravel(given))
    if len(all_axes) < len(page["panels"]):
        raise ValueError(f"the picture has {len(page['panels'])} panels, but {len(all_axes)} axes "
                         "were given")
    for axes, panel in zip(all_axes, page["panels"]):
        draw_panel(axes, panel, page)
        axes.set(aspect="equal" if panel["is_plane"] else "auto")
        if panel["heat_map"]:
            axes.figure.colorbar(module("cm").ScalarMappable(**colour_scale(page)), ax=axes,
                                 label=formula(page["colour_bar"]["y"]["label"]))
    add_legend(all_axes[0], page, 1, fontsize="small")
    return all_axes[0].figure
