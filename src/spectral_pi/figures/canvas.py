"""A figure at its printed size, saved with the same bytes on every run."""

import io
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.artist import Artist
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from spectral_pi.storage.atomic import write
from spectral_pi.storage.job import Job

COLUMN_INCHES = 3.5
PAGE_INCHES = 7.14
PRINT_DPI = 300
UNDATED: dict[str, dict[str, Any]] = {
    "pdf": {"CreationDate": None},
    "svg": {"Date": None},
    "png": {},
}


def new_figure(height: float, width: float = COLUMN_INCHES) -> Figure:
    """Return a figure in the project's style, whatever matplotlibrc the user has."""
    matplotlib.rc_file(Path(__file__).with_name("style.mplstyle"), use_default_template=True)
    figure = Figure(figsize=(width, height), dpi=PRINT_DPI, layout="constrained")
    FigureCanvasAgg(figure)
    return figure


def save(figure: Figure, paths: Sequence[Path], dpi: int = PRINT_DPI) -> None:
    """Lay the figure out once, and write it in the format that each path's suffix names."""
    if engine := figure.get_layout_engine():
        engine.execute(figure)
    figure.set_layout_engine(None)
    rendered: dict[str, bytes] = {}
    for path in paths:
        kind = path.suffix[1:].lower()
        if kind not in rendered:
            buffer, resolution = io.BytesIO(), dpi if kind == "png" else PRINT_DPI
            quick: dict[str, Any] = {"pil_kwargs": {"compress_level": 3}} if kind == "png" else {}
            figure.savefig(buffer, format=kind, dpi=resolution, metadata=UNDATED[kind], **quick)
            rendered[kind] = buffer.getvalue()
        write(path, rendered[kind])


@contextmanager
def canvas(job: Job, height: float, width: float = COLUMN_INCHES) -> Iterator[Figure]:
    """Yield a figure, a column wide by default, then save it to the job's outputs."""
    figure = new_figure(height, width)
    yield figure
    save(figure, job.outputs, job.settings["figures.dpi"])


def legend(figure: Figure, columns: int = 3, extra: Sequence[Artist] = ()) -> None:
    """List each labelled artist once, below the axes, where the legend can cover no data."""
    handles = [x for axes in figure.axes for x in axes.get_legend_handles_labels()[0]]
    by_label = {str(handle.get_label()): handle for handle in (*handles, *extra)}
    for ncols in range(columns, 0, -1):
        box = figure.legend(by_label.values(), by_label, loc="outside lower center", ncols=ncols)
        if ncols == 1 or box.get_window_extent().width < 0.99 * figure.bbox.width:
            return
        box.remove()
