"""What the parsers share."""
