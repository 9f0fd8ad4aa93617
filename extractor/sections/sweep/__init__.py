"""Accounting for every number of a tariff: a parser claimed it, it is harmless, or it is reported.

The sweep finds numbers by their digits alone, and uses none of the parsers' patterns for amounts and units.
What they cannot see, it still must.
"""
