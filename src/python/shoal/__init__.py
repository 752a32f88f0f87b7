"""Read the output of Shoal."""
