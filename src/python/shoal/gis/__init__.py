"""shoal-import, and the GeoTIFF files of shoal-plot export."""
