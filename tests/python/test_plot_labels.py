"""Coordinates of six to eight digits are written in full, apart, and within the picture."""

from pathlib import Path

import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from plot_support import drawn
from synthetic import write_run


def shown_labels(axis):
    low, high = axis.get_view_interval()
    return [tick.label1 for tick in axis.get_major_ticks() if low <= tick.get_loc() <= high]


@pytest.mark.parametrize(
    "command, width, height",
    [("map", 400, 400), ("map", 5, 8.2), ("map", 937, 1180), ("map", 900, 9000), ("cut", 2, 2)],
)
def test_labels_at_projected_coordinates_can_be_read(tmp_path, monkeypatch, command, width, height):
    monkeypatch.chdir(tmp_path)
    write_run(Path("run"), ranges=((32512000, 32512000 + width), (5400000, 5400000 + height)))
    figure = drawn(f"{command} run")
    FigureCanvasAgg(figure).draw()
    axes = figure.axes[0]
    labels = shown_labels(axes.xaxis)
    assert labels and all(float(each.get_text()) == each.get_position()[0] for each in labels)
    boxes = [label.get_window_extent() for label in labels]
    assert all(left.x1 + 5 < right.x0 for left, right in zip(boxes, boxes[1:]))
    inked = figure.get_tightbbox(figure.canvas.get_renderer())
    assert (inked.min >= 0).all() and (inked.max <= figure.get_size_inches()).all()
