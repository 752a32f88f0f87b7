"""The program shoal-study. Its modules are not an interface."""
