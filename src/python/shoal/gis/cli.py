"""shoal-import: check the options and the libraries, and run a command."""

from __future__ import annotations

import os
import sys
import warnings
from argparse import Namespace
from collections.abc import Sequence

from shoal._arguments import BAD_INPUT, INTERRUPTED, IO_FAILED
from shoal._errors import InputError
from shoal.gis.libraries import RASTERS, SHAPES, require
from shoal.gis.messages import note
from shoal.gis.options import read_options


def run(options: Namespace) -> None:
    require(*(RASTERS if options.command == "raster" else SHAPES))
    # Many cluster file systems have no locks. HDF5 reads this when it is loaded.
    os.environ.setdefault("HDF5_USE_FILE_LOCKING", "FALSE")
    from rasterio._err import CPLE_BaseError
    from rasterio.errors import NotGeoreferencedWarning

    from shoal.gis.geotiff import gdal_settings

    if options.command == "raster":
        from shoal.gis.convert import convert as command
    else:
        from shoal.gis.burn import burn as command

    with gdal_settings(), warnings.catch_warnings():
        warnings.simplefilter("ignore", NotGeoreferencedWarning)
        warnings.filterwarnings("ignore", "WARNING: missing_value not used")
        try:
            command(options)
        except CPLE_BaseError as error:
            raise InputError(f"GDAL: {error}; check the coordinate systems and bounds") from error


def main(arguments: Sequence[str] | None = None) -> int:
    try:
        options = read_options(sys.argv[1:] if arguments is None else arguments)
        run(options)
    except InputError as error:
        note(str(error))
        return BAD_INPUT
    except OSError as error:
        note(f"cannot write {options.output}: {error.strerror or error}")
        return IO_FAILED
    except KeyboardInterrupt:
        return INTERRUPTED
    sys.stdout.buffer.write(os.fsencode(options.output) + b"\n")
    return 0
