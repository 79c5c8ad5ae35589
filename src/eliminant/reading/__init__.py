"""From what users have, text or Python objects, to a `Problem`. Text is parsed and never evaluated as code."""
