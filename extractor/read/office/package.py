"""The parts of a DOCX file. Their XML loses its namespaces, so that Word's strict and usual dialects read alike."""

import posixpath
from typing import BinaryIO, NamedTuple
from xml.etree.ElementTree import Element, ParseError, TreeBuilder, XMLParser

from extractor.errors import InputError
from extractor.read.options import Limits
from extractor.read.unzipping import check_unpacked_size, open_zip, unpacked

DAMAGED = "is a damaged Word file. Open it in Word, save it again and give that file."
_XML_GROWTH = 10  # parsed XML takes about this many times its size in memory


class Link(NamedTuple):
    kind: str  # such as `styles` or `image`
    part: str


class Package:
    def __init__(self, file: BinaryIO, limits: Limits) -> None:
        self._archive = open_zip(file)
        self._entries = {entry.filename.lower(): entry for entry in self._archive.infolist()}
        size = sum(entry.file_size * (_XML_GROWTH if _is_xml(name) else 1) for name, entry in self._entries.items())
        check_unpacked_size(size, limits)
        self._links: dict[str, dict[str, Link]] = {}

    def content(self, part: str) -> bytes:
        """Empty where there is no such part."""
        entry = self._entries.get(part.lower())
        return unpacked(self._archive, entry) if entry else b""

    def xml(self, part: str) -> Element:
        """An empty element where there is no such part."""
        content = self.content(part) if _is_xml(part.lower()) else b""
        parser = XMLParser(target=_LocalNames())
        try:
            parser.feed(content or b"<absent/>")
            root: Element = parser.close()
        except (ParseError, LookupError, ValueError) as error:
            raise InputError(DAMAGED) from error
        return root

    def links(self, part: str) -> dict[str, Link]:
        """What a part refers to, by id. Nothing outside the file is ever fetched."""
        if part not in self._links:
            self._links[part] = self._read_links(*posixpath.split(part))
        return self._links[part]

    def _read_links(self, folder: str, name: str) -> dict[str, Link]:
        return {
            link.get("Id", ""): Link(
                link.get("Type", "").rpartition("/")[2],
                posixpath.normpath(posixpath.join(folder, link.get("Target", ""))).lstrip("/"),
            )
            for link in self.xml(posixpath.join(folder, "_rels", f"{name}.rels"))
            if link.get("TargetMode") != "External"
        }

    def linked(self, part: str, kind: str) -> str:
        return next((link.part for link in self.links(part).values() if link.kind == kind), "")

    def close(self) -> None:
        self._archive.close()


def _is_xml(name: str) -> bool:
    return name.endswith((".xml", ".rels"))


class _LocalNames(TreeBuilder):
    def start(self, tag: str, attributes: dict[str, str]) -> Element:
        local = {name.rpartition("}")[2]: value for name, value in attributes.items()}
        return super().start(tag.rpartition("}")[2], local)

    def end(self, tag: str) -> Element:
        return super().end(tag.rpartition("}")[2])

    def doctype(self, *_declaration: object) -> None:
        raise ValueError("Word writes no DOCTYPE, whose entities could swell without bound")
