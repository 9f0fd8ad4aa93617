"""Tariff groups, and who belongs to each."""
