"""Word-processor files: DOCX natively, and DOC, RTF and ODT once LibreOffice has made them DOCX.

Start at `file`. `package` opens the XML, `flow` reads it into `content`, and `pages` and `setting` place that.
"""
