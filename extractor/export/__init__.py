"""Decisions as tables: CSV, an Excel workbook, and the pivot that every view of a tariff shares."""
