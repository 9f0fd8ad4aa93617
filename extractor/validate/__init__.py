"""The cross-checks, and the comparison with golden JSON."""
