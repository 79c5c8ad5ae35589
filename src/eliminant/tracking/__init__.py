"""Follows methods across revisions: `eliminant regress`, the asv suite, and the files of `eliminant init`."""
