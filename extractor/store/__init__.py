"""Results and golden files on disk."""
