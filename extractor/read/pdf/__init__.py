"""PDF pages: their own text and rules where they have them, and a picture for OCR where they do not."""
