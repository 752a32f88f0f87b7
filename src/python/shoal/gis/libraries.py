"""The GIS libraries are optional, so each command asks for those that it needs."""

from __future__ import annotations

import sys
from importlib.util import find_spec

from shoal._errors import InputError

RASTERS = ("rasterio", "pyproj")
SHAPES = (*RASTERS, "fiona", "shapely")


def require(*modules: str) -> None:
    missing = [name for name in modules if not find_spec(name)]
    if missing:
        debian = " ".join(f"python3-{name.lower()}" for name in missing)
        raise InputError(
            f"this needs libraries that {sys.executable} lacks; install them "
            f"(`apt install {debian}` or `pip install {' '.join(missing)}`), "
            "or set SHOAL_PYTHON_EXECUTABLE to a Python that has them"
        )
