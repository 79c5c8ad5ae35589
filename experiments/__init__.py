"""The shipped specs, and the figures that the papers published."""
