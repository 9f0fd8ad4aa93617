import re
import socket

import pytest
from click.testing import CliRunner

from extractor.cli.main import main
from extractor.review.server import listen
from tests.export.samples import FLAGGED, TEXT, decision, figure, store


def companies(tab, **query):
    return re.findall(r'<a href="/decision/\w+">(.*?)</a>', tab.client.get("/", query_string=query).text)


def test_the_list_is_worst_first_and_follows_the_work(folder, tab):
    sound = figure(FLAGGED, "12.490", "gr/kWh")
    fees = (figure(f"fee/{item}", None, "zł", "unreadable") for item in ("seal", "other"))
    store(folder / "out", decision(sound, *fees, company="Łąka", case="DRG.2", text="other"), "a.json")
    assert companies(tab) == ["Gazownia Żuraw Sp. z o.o.", "Łąka"]
    tab.act("confirm", FLAGGED)
    assert companies(tab) == ["Łąka", "Gazownia Żuraw Sp. z o.o."]
    assert companies(tab, q="LAKA 2024") == ["Łąka"]
    assert tab.get("/next").location.endswith(tab.workspace.listings()[0].id)


def test_a_long_list_comes_in_pages(folder, tab):
    for number in range(104):
        store(folder / "out", decision(), f"{number}.json")
    assert [len(companies(tab, page=page)) for page in (1, 2, "x")] == [100, 5, 100]


def test_a_broken_result_is_named_and_hides_no_other(folder, tab):
    (folder / "out" / "spoilt.json").write_text("{")
    assert "spoilt.json: is not valid JSON" in tab.client.get("/").text
    assert len(companies(tab)) == 1


def test_a_broken_golden_file_is_named_and_left_alone(folder, tab):
    tab.act("confirm", FLAGGED)
    (path,) = (folder / "golden").glob("*.json")
    path.write_text("{ spoilt")
    assert path.name in tab.post(verb="reject", subject=FLAGGED).text
    assert path.read_text() == "{ spoilt"


@pytest.mark.parametrize(
    ("header", "words"), [("pl-PL,en;q=0.8", "12,890"), ("de,en;q=0.9,pl;q=0.5", "12.890"), ("", "To review: 2")]
)
def test_the_language_follows_the_browser(tab, header, words):
    assert words in tab.client.get(tab.address, headers={"Accept-Language": header}).text


def test_a_chosen_language_is_remembered(tab):
    tab.get(language="pl")
    assert "Mógł zginąć przecinek" in tab.panel(FLAGGED)


def test_a_text_source_shows_its_lines_with_the_amount_marked(tab):
    panel = tab.panel(tab.queue()[-1])
    assert "pobiera się <mark>15,00</mark> zł, a nie 115,00 zł." in panel
    assert "Gazownia Żuraw" in panel


def test_a_moved_source_is_found_below_the_folder_given(folder, tab):
    (folder / "in" / "2024").mkdir()
    (folder / "in" / "żuraw.txt").rename(folder / "in" / "2024" / "żuraw.txt")
    assert "<mark>" in tab.panel(FLAGGED)


def test_a_missing_or_changed_source_is_reported_and_not_shown(folder, tab):
    (folder / "in" / "żuraw.txt").write_bytes(TEXT.encode() + b"more")
    assert "has changed since it was read" in tab.panel(FLAGGED)
    assert "Abonament" not in tab.panel(FLAGGED)
    assert tab.get("/pages/1/0").status_code == 404
    (folder / "in" / "żuraw.txt").unlink()
    assert "--sources" in tab.panel(FLAGGED)


def test_text_from_a_document_stays_text(folder, open_tab):
    markup = "<b x='\">"
    odd = figure("rate/subscription", "1", "zł/month", "review", area=markup, reasons=(markup,))
    odd = odd.model_copy(update={"group": markup})
    for number in (1, 2):
        store(folder / "out", decision(odd, name=markup, company=markup, case=markup), f"{number}.json")
    tab = open_tab()
    pages = [tab.client.get("/", query_string={"q": markup}), tab.get(), tab.get("/prices", group=markup)]
    for page in [*pages, tab.get("/panel", subject=odd.id), tab.get("/download.html")]:
        assert "&lt;b x=&#39;&#34;&gt;" in page.text
        assert "<b x" not in page.text


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "elsewhere.example"},
        {"Host": "localhost.elsewhere.example"},
        {"Origin": "http://elsewhere.example"},
        {"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "image"},
    ],
)
def test_another_site_cannot_read(tab, headers):
    assert tab.client.get(tab.address, headers=headers).status_code == 403


@pytest.mark.parametrize("headers", [{}, {"Origin": "null"}, {"Origin": "http://localhost:9"}])
def test_another_site_cannot_write(tab, headers):
    action = {"verb": "confirm", "subject": FLAGGED, "seen": tab.seen(FLAGGED)}
    assert tab.client.post(f"{tab.address}/actions", json=action, headers=headers).status_code == 403
    assert tab.golden() is None


@pytest.mark.parametrize("address", ["/static/../app.py", "/decision/result.json", "/out/result.json"])
def test_no_other_file_is_served(tab, address):
    assert tab.client.get(address).status_code == 404


def test_it_listens_on_loopback_and_names_a_taken_port(folder, tab):
    server, address = listen(tab.workspace, 0)
    server.close()
    assert address.startswith("http://127.0.0.1:") and server.effective_host == "127.0.0.1"
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = CliRunner().invoke(main, ["review", str(folder / "out"), "--port", str(taken.getsockname()[1])])
    assert result.exit_code == 7 and "--port" in result.stderr


def test_a_company_with_several_decisions_has_its_prices_plotted(folder, tab):
    assert "/prices" not in tab.get().text
    earlier = figure("rate/gas_price/W-1/exempt", "98.00", "zł/MWh")
    other_spelling = "GAZOWNIA ŻURAW spółka z o.o."
    store(folder / "out", decision(earlier, company=other_spelling, case="DRG.0", day="2022-01-10"), "older.json")
    store(folder / "out", decision(company="Łąka", case="DRG.7", day="2023-01-10"), "stranger.json")
    tab.client.get("/")
    assert "/prices" in tab.get().text
    plots = tab.get("/prices", group="W-1").text.split("<section")
    (exempt,) = (plot for plot in plots if "excise-exempt" in plot)
    assert re.findall(r"<title>(.*?)</title>", exempt) == ["2022-01-10: 9.800", "2024-03-22: 12.500"]
    first, second = map(float, re.findall(r'cy="(.*?)"', exempt))
    assert second < first
