"""Outside systems as algorithms. Each is timed without start-up and translation, and sees only the names v0, v1, ..."""
