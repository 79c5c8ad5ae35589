"""From a problem and a method to an answer, within limits."""
