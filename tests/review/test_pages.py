import re
import socket
import zipfile
from pathlib import Path

import pytest
from click.testing import CliRunner

import extractor
from extractor.cli.commands.review import command
from extractor.cli.main import main
from extractor.model import Sector
from extractor.review.server import listen
from tests.dataset.market import made, put, tariff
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
    pages += [
        tab.client.get(view, query_string={"customer": "", "charge": ""}) for view in ("/prices", "/audit", "/bill")
    ]
    pages += [tab.get(f"/forms/{form}", subject=odd.id) for form in ("add", "relabel")]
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


def test_no_flags_is_not_audited(folder, tab):
    sound = decision(figure(FLAGGED, "12.490", "gr/kWh")).model_copy(update={"findings": ()})
    store(folder / "out", sound)
    for page in (tab.get("/sheet"), tab.get("/download.html"), tab.client.get("/")):
        assert "No flags, not audited" in page.text and "badge confirmed" not in page.text
    for each in sound.figures:
        tab.act("confirm", each.id)
    assert "<h2>Audited</h2>" in tab.get("/sheet").text


def test_the_queue_is_grouped_by_cause(folder, tab):
    stamped = [figure(f"fee/{item}", "9.00", "zł", "review", reasons=("under_stamp",)) for item in ("seal", "other")]
    unreadable = figure("fee/meter_check", None, "zł", "unreadable", reasons=("unreadable_figure",))
    store(folder / "out", decision(stamped[0], unreadable, stamped[1]))
    assert tab.queue()[:4] == [FLAGGED, "fee/seal", "fee/other", "fee/meter_check"]
    assert "<strong>2</strong> A stamp or a signature" in tab.get("/sheet").text


def test_a_numbered_figure_is_called_by_its_description(folder, tab):
    cooker = figure("illegal_use/appliance_quantity//8", "700", "m3", description="kuchnia gazowa z piekarnikiem")
    store(folder / "out", decision(cooker))
    assert "Ilość na urządzenie · kuchnia gazowa z piekarnikiem" in tab.get("/sheet", language="pl").text


def test_a_script_has_its_own_type_whatever_the_system_says(tab, monkeypatch):
    monkeypatch.setattr("mimetypes.guess_type", lambda *_, **__: ("text/plain", None))
    assert tab.client.get("/static/decision.js", buffered=True).mimetype == "text/javascript"
    assert tab.client.get("/static/review.css", buffered=True).mimetype == "text/css"


def test_a_member_of_a_zip_shows_its_lines(tmp_path, open_tab):
    with zipfile.ZipFile(tmp_path / "in" / "issue.zip", "w") as archive:
        archive.write(Path(__file__).parents[2] / "corpus" / "decisions" / "transposed.txt", "inside/decision.txt")
    (read,) = extractor.extract(tmp_path / "in" / "issue.zip")
    store(tmp_path / "out", read)
    rate = read.select("rate")[0]
    assert f"<mark>{rate.evidence.raw}</mark>" in open_tab().panel(rate.id)


@pytest.mark.parametrize(
    ("view", "words"),
    [
        ("/bill?from=2024-12-31&to=2024-01-01", "Okres biegnie wstecz, od 31.12.2024 do 01.01.2024."),
        ("/bill?annual=dużo", "Wpisz liczbę"),
        ("/prices?company=Nieznana", "Żadne przedsiębiorstwo nie pasuje"),
        ("/prices?from=99999&charge=x/y/z", "No rate is called"),
        ("/expiring?from=wczoraj", "Wpisz datę"),
    ],
)
def test_a_slip_in_a_filter_is_explained(tab, view, words):
    assert words in tab.client.get(view, headers={"Accept-Language": "pl"}).text


def test_a_charge_that_no_household_pays_is_shown_for_all_groups(folder, open_tab):
    heat, text = made("Ciepło", "heat", "2024-01-02", "DECYZJA", figure("rate/heat_price/A", "78.42", "zł/GJ"))
    put(folder, heat.model_copy(update={"sector": Sector.HEAT}), text)
    put(folder, *tariff(0, 2024))
    page = open_tab().client.get("/prices?charge=heat/heat_price&customer=household").text
    assert "78.42" in page and "Gas cooker" not in page


def test_a_tariff_without_dates_is_marked_and_does_not_top_the_bills(folder, open_tab):
    cheap, text = tariff(0, 2024)
    undated = tuple(each for each in cheap.figures if each.item not in ("date", "valid_from", "valid_until"))
    put(folder, cheap.model_copy(update={"figures": undated}), text)
    put(folder, *tariff(9, 2024))
    page = open_tab().client.get("/bill?from=2024-12-01&to=2024-12-31&group=W-2").text
    assert page.index("Omega Gaz") < page.index("Alfa Gaz") < page.index("no dates: may")
    assert page.count("no dates: may") == 1


def test_the_help_says_that_every_sector_is_read():
    assert "default: all]" in " ".join(CliRunner().invoke(command, ["--help"]).output.split())


def test_a_plotted_step_tells_its_own_days_and_not_those_in_view(folder, open_tab):
    put(folder, *tariff(0, 2026))
    assert "2026-01-01 \\u2013 2027-03-31" in open_tab().client.get("/prices?from=2026&to=2026").text
