"""Taryfa: gas tariff decisions as checked data."""
