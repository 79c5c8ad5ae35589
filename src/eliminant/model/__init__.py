"""What everything else speaks of: problems, forms of answer, errors and the registry."""
