"""Results as text for a terminal, and as tables for a notebook."""
from html import escape
from typing import Any

from ._numbers import Packed

# A batch shows no more of its keys than these, and a notebook no more of its results.
MOST_KEYS = {"text": 5, "html": 12}
MOST_ROWS = 200


def brief(result: Any, key: str) -> str:
    if key not in result:
        return ""
    value = result._fields[key]
    if isinstance(value, tuple) and (shape := Packed(*value).array_shape):
        return f"array of shape {tuple(shape)}"
    if isinstance(value, dict):
        return f"Result with {len(value)} keys"
    if isinstance(value, list) and value and isinstance(value[0], dict):
        return f"list of {len(value)}"
    return str(result[key])


def rows_of_one(result: Any) -> list[tuple[str, str]]:
    return [(key, brief(result, key)) for key, value in result._fields.items()
            if value not in (None, [])]


def columns_of_batch(batch: Any, form: str) -> dict[str, list[str]]:
    """The first few plain values in which the results differ, and why any is missing."""
    cells = {key: [brief(result, key) for result in batch] for key in batch.keys()}
    differing = [key for key, column in cells.items() if (len(set(column)) > 1 or len(column) == 1)
                 and not any(cell.startswith(("array of", "list of")) for cell in column)]
    shown = differing[:MOST_KEYS[form]]
    if any(result._is_undecided() for result in batch):
        shown.append("reason")
    return {key: cells[key] for key in shown}


def text_of_one(result: Any) -> str:
    rows = rows_of_one(result)
    width = max((len(key) for key, _ in rows), default=0)
    return "\n".join(["sdckit.Result", *(f"  {key:{width}}  {text}" for key, text in rows)])


def text_of_batch(batch: Any) -> str:
    columns = columns_of_batch(batch, "text")
    return "\n".join([f"sdckit.Results of {len(batch)}", *(
        f"  [{index}] " + ", ".join(f"{key}={cells[index]}" for key, cells in columns.items())
        for index in range(len(batch)))])


def html_row(heads: list[str], cells: list[str]) -> str:
    return "<tr>" + "".join(f"<{tag}>{escape(text)}</{tag}>" for tag, texts in
                            (("th", heads), ("td", cells)) for text in texts) + "</tr>"


def html_of_one(result: Any) -> str:
    """A short list of numbers is shown whole."""
    def cell(key: str, text: str) -> str:
        is_short = text.startswith("array of") and result[key].ndim == 1 and len(result[key]) <= 8
        return " ".join(map(str, result[key])) if is_short else text
    rows = "".join(html_row([key], [cell(key, text)]) for key, text in rows_of_one(result))
    return f"<table>{rows}</table>"


def html_of_batch(batch: Any) -> str:
    columns = columns_of_batch(batch, "html")
    rows = "".join(html_row([str(index)], [cells[index] for cells in columns.values()])
                   for index in range(min(len(batch), MOST_ROWS)))
    caption = f"The first {MOST_ROWS} of {len(batch)}" if len(batch) > MOST_ROWS else ""
    return f"<table><caption>{caption}</caption>{html_row(['', *columns], [])}{rows}</table>"
