"""Write the made-up site of docs/flood-map.md: terrain.tif, village.geojson and gauge.csv."""

from __future__ import annotations

import json
import math
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np
import rasterio
from pyproj import Transformer
from rasterio.transform import from_origin

# The site is laid out in metres from this corner, and written in degrees, as downloads are.
EAST, NORTH = 545_000, 5_340_000
TO_DEGREES = Transformer.from_crs("EPSG:32633", "EPSG:4326", always_xy=True)


def write_terrain() -> None:
    step, columns, rows = 4e-5, 520, 240
    west, north = TO_DEGREES.transform(EAST - 150, NORTH + 830)
    longitude, latitude = np.meshgrid(
        west + step * (np.arange(columns) + 0.5), north - step * (np.arange(rows) + 0.5)
    )
    x, y = TO_DEGREES.transform(longitude, latitude, direction="INVERSE")
    x, y = x - EAST, y - NORTH
    from_river = y - 260 - 70 * np.sin(x / 130)
    valley = (
        200 - 0.0012 * x + 3.5 * ((y - 300) / 300) ** 4 + 0.15 * np.sin(x / 70) * np.sin(y / 45)
    )
    ground = valley - 2.2 * np.exp(-((from_river / 22) ** 2))
    transform = from_origin(west, north, step, step)
    with rasterio.open(
        "terrain.tif", "w", "GTiff", columns, rows, 1, "EPSG:4326", transform, "float32"
    ) as file:
        file.write(ground.astype("float32"), 1)


def write_village() -> None:
    houses = []
    for n in range(8):
        x, y = EAST + 520 + 55 * (n % 4) + 15 * (n // 4), NORTH + 370 + 55 * (n // 4)
        corners = [(0, 0), (30, 6), (26, 28), (-4, 22), (0, 0)]
        ring = [TO_DEGREES.transform(x + dx, y + dy) for dx, dy in corners]
        geometry = {"type": "Polygon", "coordinates": [ring]}
        houses.append({"type": "Feature", "properties": {}, "geometry": geometry})
    Path("village.geojson").write_text(
        json.dumps({"type": "FeatureCollection", "features": houses})
    )


def write_gauge() -> None:
    lines = ["Example River at Upper Bridge", "date,discharge (m3/s),quality"]
    for minutes in range(0, 181, 10):
        date = datetime(2024, 9, 14, 5) + timedelta(minutes=minutes)
        flow = 20 + 230 * math.exp(-(((minutes - 110) / 25) ** 2))
        lines.append(f"{date:%d.%m.%Y %H:%M},{flow:.1f},checked")
    Path("gauge.csv").write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    write_terrain()
    write_village()
    write_gauge()
