import html
import re

import pytest

from extractor.review.app import create_app
from extractor.review.workspace import Workspace
from extractor.store.golden import GoldenFolder
from extractor.store.results import load_decision
from extractor.validate.golden import apply_golden
from tests.export.samples import TEXT, decision, store


class Tab:
    """One browser tab on the first decision of a folder, without the browser."""

    def __init__(self, folder):
        self.folder = folder
        self.workspace = Workspace(folder / "out", folder / "golden", folder / "in", "analyst")
        self.client = create_app(self.workspace).test_client()
        self.address = f"/decision/{self.workspace.listings()[0].id}"

    def get(self, part="", **query):
        return self.client.get(self.address + part, query_string=query)

    def panel(self, subject):
        return self.get("/panel", subject=subject).text

    def seen(self, subject):
        return re.search(r'data-seen="(\w+)"', self.panel(subject))[1]

    def queue(self):
        listed = re.search(r'<ol class="points queue">(.*?)</ol>', self.get("/sheet").text, re.S)[1]
        return [html.unescape(subject) for subject in re.findall(r'data-subject="(.*?)"', listed)]

    def post(self, **action):
        return self.client.post(f"{self.address}/actions", json=action, headers={"Origin": "http://localhost"})

    def act(self, verb, subject, **fields):
        return self.post(verb=verb, subject=subject, seen=self.seen(subject), fields=fields)

    def relabel(self, subjects, **fields):
        seen = re.search(r'data-seen="(\w+)"', self.get("/forms/relabel", subject=subjects).text)[1]
        return self.post(verb="relabel", subjects=subjects, seen=seen, fields=fields)

    def golden(self):
        return GoldenFolder(self.folder / "golden").find(load_decision(self.folder / "out" / "result.json"))

    def figures(self):
        """As a bill would get them."""
        applied = apply_golden(load_decision(self.folder / "out" / "result.json"), self.golden())
        return {figure.id: figure for figure in applied.figures}


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "in").mkdir()
    (tmp_path / "in" / "żuraw.txt").write_bytes(TEXT.encode())
    store(tmp_path / "out", decision())
    return tmp_path


@pytest.fixture
def open_tab(folder):
    return lambda: Tab(folder)


@pytest.fixture
def tab(open_tab):
    return open_tab()
