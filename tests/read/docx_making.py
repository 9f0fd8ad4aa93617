"""DOCX files from bare XML, which can hold what no library writes."""

import io
import zipfile

_NAMESPACES = " ".join(f'xmlns:{prefix}="urn:{prefix}"' for prefix in ("w", "r", "a", "m", "mc", "v", "o"))
_ROOTS = {"header": "hdr", "footer": "ftr"}


def zipped(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()


def docx(body, image=b"", **parts):
    """Each part, such as `numbering`, has its name for its id."""

    def links(targets):
        each = (f'<Relationship Id="{kind}" Type="urn:x/{kind}" Target="{to}"/>' for kind, to in targets.items())
        return f"<Relationships>{''.join(each)}</Relationships>"

    def part(root, inside):
        return f"<w:{root} {_NAMESPACES}>{inside}</w:{root}>"

    return zipped(
        {
            "[Content_Types].xml": "<Types/>",
            "_rels/.rels": links({"officeDocument": "word/document.xml"}),
            "word/_rels/document.xml.rels": links({kind: f"{kind}.xml" for kind in parts} | {"image": "image.png"}),
            "word/document.xml": part("document", f"<w:body>{body}</w:body>"),
            "word/image.png": image,
            **{f"word/{kind}.xml": part(_ROOTS.get(kind, kind), inside) for kind, inside in parts.items()},
        }
    )


def run(text, properties=""):
    return f"<w:r><w:rPr>{properties}</w:rPr><w:t>{text}</w:t></w:r>"


def paragraph(*pieces, properties=""):
    runs = (piece if piece.startswith("<") else run(piece) for piece in pieces)
    return f"<w:p><w:pPr>{properties}</w:pPr>{''.join(runs)}</w:p>"


def cell(content, properties=""):
    return f"<w:tc><w:tcPr>{properties}</w:tcPr>{content if content.startswith('<') else paragraph(content)}</w:tc>"


def row(*cells, properties=""):
    whole = (each if each.startswith("<w:tc>") else cell(each) for each in cells)
    return f"<w:tr><w:trPr>{properties}</w:trPr>{''.join(whole)}</w:tr>"


def table(*rows, widths=()):
    columns = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    return f"<w:tbl><w:tblGrid>{columns}</w:tblGrid>{''.join(rows)}</w:tbl>"


def picture(points, crop=""):
    fill = f'<a:blipFill><a:blip r:embed="image"/><a:srcRect {crop}/></a:blipFill>'
    return f'<w:r><w:drawing><a:inline><a:extent cx="{points * 12700}"/>{fill}</a:inline></w:drawing></w:r>'
