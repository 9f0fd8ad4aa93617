"""Tariff groups: their symbols, and who belongs to each."""
