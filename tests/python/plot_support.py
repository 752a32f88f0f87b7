"""What the tests of shoal-plot share."""

import shlex
from unittest import mock

import numpy as np
from PIL import Image
from shoal.plot import cli, style


def drawn(words):
    """The figure that a command line makes, before it is saved."""
    with mock.patch.object(style, "save") as save:
        assert cli.main(shlex.split(words)) == 0
    return save.call_args.args[0]


def colours_at(figure, *points):
    """What the saved picture shows at points of its first axes, as RGB in [0, 1]."""
    figure.savefig("probe.png", dpi=figure.dpi)
    pixels = np.asarray(Image.open("probe.png").convert("RGB"))[::-1] / 255
    return [pixels[int(j), int(i)] for i, j in figure.axes[0].transData.transform(points)]
