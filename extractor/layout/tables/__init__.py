"""Finding tables, and telling their headings and bands from their body."""
