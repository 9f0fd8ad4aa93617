"""Any file to pages of words, lines and ruled tables. Knows nothing of tariffs."""
