"""Asks git about a folder."""

import subprocess
from pathlib import Path


def git(folder: Path, *arguments: str) -> str:
    """What git answers; nothing if it fails or is not installed."""
    try:
        done = subprocess.run(["git", "-C", folder, *arguments], capture_output=True, text=True, check=True)
    except (OSError, subprocess.CalledProcessError):
        return ""
    return done.stdout.strip()
