"""Answers as users get them: objects, text, LaTeX and code."""
