"""The decision itself: its kind, company, case number and dates."""
