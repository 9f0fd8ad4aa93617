"""Repairs or doubts the words that OCR gave, by the rest of their document. After this, no stage asks about OCR."""
