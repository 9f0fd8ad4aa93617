"""A package of parsers for each part of a decision. `parse.py` gives their order."""
