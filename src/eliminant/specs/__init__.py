"""Experiment specs: their schema, reading and checking them, and the cells that they stand for."""
