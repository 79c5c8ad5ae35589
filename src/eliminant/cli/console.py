"""Messages to standard error."""

import sys

_shown = [""]


def say(message: str) -> None:
    """Print a message, with any control characters from users' text made harmless to the terminal."""
    status("")
    print(_harmless(message), file=sys.stderr)


def status(line: str) -> None:
    """On a terminal, show a line in place of the last one; an empty one clears it."""
    if line != _shown[0] and sys.stderr.isatty():
        print(f"\r\x1b[K{_harmless(line)}", end="", file=sys.stderr, flush=True)
        _shown[0] = line


def _harmless(text: str) -> str:
    return "".join(c if c.isprintable() or c == "\n" else repr(c)[1:-1] for c in text)
