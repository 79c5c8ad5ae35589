"""Outside systems as algorithms."""
