"""Runs on disk, and the records that they hold."""
