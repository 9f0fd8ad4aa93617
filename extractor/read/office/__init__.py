"""Word-processor files: DOCX natively, and DOC, RTF and ODT once LibreOffice has made them DOCX.

`package` opens the XML, `flow` reads it into paragraphs, tables and pictures, and `docx` sets those on pages.
"""
