"""Reads the words of a surveyed sheet, and decides how far each can be trusted."""
