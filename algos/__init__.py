"""One file for each method. Files whose names start with an underscore hold what several methods share."""
