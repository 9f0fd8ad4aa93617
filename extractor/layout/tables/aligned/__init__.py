"""Tables that have no upright rules, found from how their words line up."""
