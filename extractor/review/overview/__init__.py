"""The answers that the pages over a whole folder give: its list, prices, lapsing tariffs, bills and audit."""
