"""A map for every snapshot, as a GIF or an MP4 film."""

from __future__ import annotations

import io
import shutil
import subprocess
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from PIL import Image

from shoal._errors import InputError
from shoal._files import whole_file
from shoal.plot.frame import Frame
from shoal.plot.maps import map_figure, map_limits
from shoal.plot.style import Limits

DPI = 100


def pictures(frames: Sequence[Frame], field: str, asked: Limits | None) -> Iterator[bytes]:
    """One PNG for each frame, all on one scale."""
    found = map_limits(frames, field)
    for frame in frames:
        buffer = io.BytesIO()
        map_figure(frame, field, asked, found).savefig(buffer, format="png", dpi=DPI)
        yield buffer.getvalue()


def write_gif(images: Iterator[bytes], path: Path, rate: float) -> None:
    frames = (Image.open(io.BytesIO(image)).convert("RGB").quantize() for image in images)
    next(frames).save(path, save_all=True, append_images=frames, duration=1000 / rate, loop=0)


def write_mp4(images: Iterator[bytes], path: Path, rate: float) -> None:
    if not shutil.which("ffmpeg"):
        raise InputError("an .mp4 needs ffmpeg, which is not on PATH; install it or ask for a .gif")
    # Players want 4:2:0 colour, which wants an even width and height.
    command = ["ffmpeg", "-loglevel", "error", "-y", "-f", "image2pipe", "-framerate", str(rate)]
    command += ["-i", "-", "-vf", "pad=ceil(iw/2)*2:ceil(ih/2)*2:color=white"]
    command += ["-pix_fmt", "yuv420p", f"file:{path}"]
    with suppress(BrokenPipeError), subprocess.Popen(command, stdin=subprocess.PIPE) as encoder:
        assert encoder.stdin
        encoder.stdin.writelines(images)
    if encoder.wait():
        raise OSError(f"ffmpeg exited with status {encoder.returncode}")


def animate(
    frames: Sequence[Frame], field: str, asked: Limits | None, rate: float, path: Path
) -> None:
    writers = {".gif": write_gif, ".mp4": write_mp4}
    with whole_file(path, list(writers)) as temporary:
        writers[temporary.suffix](pictures(frames, field, asked), temporary, rate)
