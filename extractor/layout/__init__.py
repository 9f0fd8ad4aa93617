"""Pages to numbered clauses and tables, without stamps, running heads and contents lists."""
