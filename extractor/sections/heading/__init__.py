"""The decision itself: its sector and kind, company, case number, dates, validity and bulletin issue."""
