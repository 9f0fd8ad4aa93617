"""Private. One parser for each part of a decision. The Polish that they know is in wording.toml."""
