"""Polish as tariffs write it and as OCR damages it: numbers, dates, units, symbols and phrases."""
