"""The shoal-plot command."""
