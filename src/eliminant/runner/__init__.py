"""Runs the cells of an experiment, each in a process of its own, and stores their records."""
