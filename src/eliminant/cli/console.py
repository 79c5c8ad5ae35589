"""Messages to standard error."""

import sys


def say(message: str) -> None:
    """Print a message, with any control characters from users' text made harmless to the terminal."""
    print("".join(c if c.isprintable() or c == "\n" else repr(c)[1:-1] for c in message), file=sys.stderr)
