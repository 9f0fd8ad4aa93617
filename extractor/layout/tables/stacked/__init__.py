"""Lines stacked between two rules of a table, made into the rows that a reader sees."""
