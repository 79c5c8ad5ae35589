"""One file for each method. `auto` chooses among them, `peers` are outside systems, and `shared` serves them all."""
