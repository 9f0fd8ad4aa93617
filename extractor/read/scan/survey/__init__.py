"""Finds the rules, tables, stamps and lines of a level sheet, before a letter of it is read."""
