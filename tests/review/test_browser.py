"""The review page in real Chromium, served by the real command."""

import io
import json
import shutil
import subprocess
import sys
from contextlib import contextmanager
from decimal import Decimal
from pathlib import Path

import numpy as np
import pdfplumber
import pytest
from openpyxl import load_workbook
from PIL import Image, ImageDraw
from playwright.sync_api import expect, sync_playwright

from extractor.model import Sector
from extractor.store.golden import GoldenFolder
from tests.dataset.market import SELLERS, made, put, write_market
from tests.export.samples import FLAGGED, decision, figure

TARYFA = [sys.executable, "-m", "extractor"]
OFFLINE = [
    "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
    "--disable-component-update", "--disable-sync",
]  # fmt: skip
INVENTED = Path(__file__).parents[2] / "corpus" / "awkward" / "transposed.digital.pdf"
DPI = 150
OTHER_RATES = {
    "rate/gas_price/GZ-1": "1,0028",
    "rate/subscription/GZ-1": "6,65",
    "rate/distribution_fixed/GZ-1": "29,03",
}


@pytest.fixture(scope="module")
def browser(need_tool):
    expect.set_options(timeout=30_000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=need_tool("chromium"), args=OFFLINE)


@contextmanager
def reviewing(browser, *arguments, locale="en-GB"):
    """A tab on the list. The server is killed in the end, as in a crash."""
    command = [*TARYFA, "review", *arguments, "--port", "0", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            address = server.stdout.readline().strip()
            page = browser.new_page(viewport={"width": 1366, "height": 720}, locale=locale)
            requested, errors = [], []
            page.on("request", lambda request: requested.append(request.url))
            page.on("pageerror", lambda error: errors.append(error))
            page.goto(address)
            yield page
            page.close()
        finally:
            server.kill()
    assert not errors
    assert all(url.startswith(address) for url in requested)


def press(page, *keys):
    for key in keys:
        expect(page.locator("#panel")).to_have_attribute("aria-busy", "false")
        page.keyboard.press(key)


def open_first(page):
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    expect(page.locator(".subject")).to_be_visible()


def taryfa(*arguments):
    return subprocess.run([*TARYFA, *arguments], capture_output=True, encoding="utf-8", check=False)


def blotted_poor_scan(path, sideways):
    """A simulated scan of an invented decision, with a blot on one rate. Gives its place on the upright page."""
    sheets = []
    with pdfplumber.open(INVENTED) as pdf:
        for page in pdf.pages:
            sheet = page.to_image(resolution=DPI, antialias=True).original.convert("L")
            for word in page.search("0,3658"):
                left, top, right, bottom = (word[side] * DPI / 72 for side in ("x0", "top", "x1", "bottom"))
                ImageDraw.Draw(sheet).ellipse((right - 26, top + 1, right - 8, bottom - 1), fill=0)
                place = ((left + right) / 2 / sheet.width, (top + bottom) / 2 / sheet.height)
                blotted = page.page_number - 1
            sheets.append(sheet)
    noise = np.random.default_rng(1)
    for number, sheet in enumerate(sheets):
        grey = np.asarray(sheet.rotate(0.6, Image.Resampling.BICUBIC, fillcolor=255)) + noise.normal(
            0, 14, sheet.size[::-1]
        )
        scanned = Image.fromarray((grey > 165) & (noise.random(grey.shape) > 0.0012))
        sheets[number] = scanned.rotate(90, expand=True) if sideways and number == blotted else scanned
    sheets[0].save(path, save_all=True, append_images=sheets[1:], resolution=DPI)
    return place


@pytest.mark.parametrize("sideways", [False, True])
def test_a_flagged_rate_in_a_poor_scan_is_corrected_and_then_billed(browser, tmp_path, sideways):
    x, y = blotted_poor_scan(tmp_path / "scan.pdf", sideways)
    out, rate = tmp_path / "out", "rate/distribution_variable/GZ-1"
    assert taryfa("extract", tmp_path / "scan.pdf", "--out", out).returncode == 0
    bill = ["bill", *out.glob("*.json"), "--group", "GZ-1", "--from", "2010-01-01", "--to", "2010-01-31", "--m3", "100"]
    refused = taryfa(*bill)
    assert refused.returncode == 6 and "distribution_variable" in refused.stderr

    with reviewing(browser, out, locale="pl-PL") as page:
        open_first(page)
        subject = page.locator(".subject")
        queue = page.locator(".queue a").evaluate_all("links => links.map(link => link.dataset.subject)")
        position = next(index for index, name in enumerate(queue) if name.startswith(rate))
        press(page, *"j" * position)
        expect(subject).to_have_attribute("data-id", queue[position])

        picture, highlight = page.locator(".page img"), page.locator(".page .here")
        expect(picture).not_to_have_js_property("naturalWidth", 0)
        expect(highlight).to_be_in_viewport(ratio=1)
        sheet, box = picture.bounding_box(), highlight.bounding_box()
        assert sheet["height"] > sheet["width"]
        assert box["x"] < sheet["x"] + x * sheet["width"] < box["x"] + box["width"]
        assert box["y"] < sheet["y"] + y * sheet["height"] < box["y"] + box["height"]
        assert box["width"] < sheet["width"] / 5 and box["height"] < sheet["height"] / 25
        inside = np.asarray(Image.open(io.BytesIO(page.screenshot(clip=box))).convert("L"))
        assert (inside < 60).sum() > 25  # the blot itself lies under the highlight
        expect(page.locator(".close-up")).not_to_have_js_property("naturalWidth", 0)

        press(page, *"0,3658", "Enter")
        expect(page.locator("#message")).to_contain_text("0,3658 zł/m³")
        page.reload()
        expect(page.locator(f'.cell.confirmed[data-subject^="{rate}"]')).to_have_text("0,3658")

        for name in queue:  # another version of Tesseract may doubt the bill's other rates too
            if printed := OTHER_RATES.get(name.partition(";")[0]):
                page.locator(f'.cell[data-subject="{name}"]').click()
                press(page, *printed, "Enter")
                expect(page.locator("#message")).to_contain_text(printed)

    billed = taryfa(*bill, "--golden", out / "golden", "--json")
    assert billed.returncode == 0, billed.stderr
    assert json.loads(billed.stdout)["net"] == "172.54"  # 100.28 + 6.65 + 29.03 + 36.58


def test_the_whole_queue_is_worked_from_the_keyboard(browser, folder):
    def saved():
        golden = GoldenFolder(folder / "out" / "golden").find(decision())
        return {entry.id: entry.value for entry in golden.figures}

    with reviewing(browser, folder / "out", "--sources", folder / "in") as page:
        page.keyboard.type("nobody")
        expect(page.locator("#results")).to_contain_text("No decision matches")
        page.locator("#search").fill("zuraw")
        expect(page.locator("tbody tr")).to_have_count(1)
        open_first(page)

        press(page, "e", "x", "Enter")
        expect(page.locator("#correct .fault")).to_contain_text("Type a number")
        press(page, "Escape", "s", "Enter")
        expect(page.locator(".source mark")).to_have_text("15,00")
        assert saved() == {FLAGGED: Decimal("12.490")}

        press(page, "a")
        page.locator("[name=item]").select_option("fee/other")
        page.locator("#add [name=value]").press("Enter")
        expect(page.locator("#sheet")).to_contain_text("No flags, not audited")
        assert saved()["fee/other"] == 15

        page.reload()
        press(page, "u")
        expect(page.locator("#sheet")).to_contain_text("To review: 1")
        press(page, "x")
        expect(page.locator("#sheet")).to_contain_text("No flags, not audited")

        page.locator(f'.cell[data-subject="{FLAGGED}"]').click()
        press(page, "ArrowUp", "ArrowRight")
        expect(page.locator(".subject h2")).to_have_text("Subscription · W-1")
        press(page, "t")
        expect(page.locator(".cell.confirmed")).to_have_count(6)
        assert len(saved()) == 6


def test_the_five_questions_are_answered_and_a_column_is_relabelled(browser, tmp_path):
    out = write_market(tmp_path)
    with reviewing(browser, out, "--sources", tmp_path / "in") as page:
        home = page.url
        expect(page.locator("#results h2")).to_have_text("Decisions: 50")
        page.get_by_label("All years").select_option("2023")
        expect(page.locator("#results h2")).to_have_text("Decisions: 10")
        page.get_by_role("link", name="Company").click()
        expect(page.locator("tbody a")).to_have_text([f"{name} Gaz S.A." for name in sorted(SELLERS)])

        page.get_by_text("Who charges households the most?").click()
        page.get_by_label("From year").fill("2024")
        page.get_by_label("To year").fill("2024")
        page.keyboard.press("Enter")
        expect(page.locator(".years tbody td").first).to_have_text("2024")
        expect(page.locator(".answer")).to_have_text("Highest: Omega Gaz S.A. · W-2 · 14.00 zł/month")
        page.locator(".answer a").click()
        expect(page.locator(".source mark")).to_have_text("14,00")

        page.goto(home)
        page.get_by_text("How have prices moved?").click()
        expect(page.locator(".years tbody tr").last.locator("td")).to_have_text(
            ["2022", "10", "10.000", "14.000", "19.000"]
        )
        plot = page.locator(".u-over").bounding_box()
        page.mouse.move(plot["x"] + plot["width"] * 0.85, plot["y"] + plot["height"] * 0.07)
        expect(page.locator(".tip")).to_contain_text("23.000 gr/kWhOmega")
        page.mouse.down()
        page.mouse.up()
        expect(page.locator(".source mark")).to_have_text("23,000")

        page.goto(home)
        page.get_by_text("Which tariffs are about to expire?").click()
        page.get_by_label("Last day from").fill("1.01.2027")
        page.get_by_label("To", exact=True).fill("31.03.2027")
        page.get_by_role("button", name="Show").click()
        expect(page.locator("tbody td")).to_have_text(
            ["2027-03-31", "Alfa Gaz S.A.", "Gas", "DRG.Alfa-2026", "none yet"]
        )

        page.goto(home)
        page.get_by_text("What would I pay with each seller?").click()
        expect(page.get_by_label("kWh in a year")).to_have_value("12000")
        page.get_by_label("From", exact=True).fill("1.01.2025")
        page.get_by_label("To", exact=True).fill("31.12.2025")
        page.get_by_role("button", name="Show").click()
        expect(page.locator(".offer strong").first).to_have_text("1992.60")  # (12 000 × 0.13 + 12 × 5) × 1.23
        expect(page.locator(".offer")).to_contain_text(SELLERS)
        page.locator(".offer summary").first.click()
        page.locator(".offer[open] tbody a").first.click()
        expect(page.locator(".source mark")).to_have_text("13,000")

        page.get_by_role("button", name="Subscription").click()  # step 1
        page.get_by_label("What it is").select_option(label="Fixed rate")  # step 2
        page.locator("#relabel").get_by_role("button", name="Save").click()  # step 3
        expect(page.locator('.cell.confirmed[data-subject^="rate/distribution_fixed"]')).to_have_text(
            ["5.00", "120.00"]
        )
        expect(page.locator(".source mark")).to_have_text("5,00")

        page.goto(home)
        page.get_by_text("How much has been audited?").click()
        expect(page.locator("#audited")).to_contain_text("2 of 700 figures confirmed")
        with page.expect_download() as download:
            page.get_by_text("Everything in Excel").click()
        download.value.save_as(tmp_path / "all.xlsx")
        assert load_workbook(tmp_path / "all.xlsx")["Tariffs"].max_row == 1 + 50


def test_a_folder_of_documents_is_read_and_a_missed_figure_is_boxed(browser, tmp_path):
    shutil.copy(INVENTED, tmp_path)
    (tmp_path / "empty.pdf").touch()
    with reviewing(browser, tmp_path, "--jobs", "1", locale="pl-PL") as page:
        expect(page.locator("#results h2")).to_have_text("Decyzje: 1")
        expect(page.locator("#extraction")).to_contain_text("których nie udało się odczytać: 1")
        open_first(page)
        expect(page.locator(".page img")).not_to_have_js_property("naturalWidth", 0)
        frame = page.locator(".source").bounding_box()
        page.mouse.move(frame["x"] + 100, frame["y"] + 80)
        page.mouse.down()
        page.mouse.move(frame["x"] + 160, frame["y"] + 100)
        page.mouse.up()
        page.get_by_label("Czego dotyczy").select_option("fee/prepaid_meter")
        page.locator("#add [name=value]").fill("34,62")
        page.keyboard.press("Enter")
        expect(page.locator(".subject")).to_have_attribute("data-id", "fee/prepaid_meter")
        assert 60 <= page.locator(".page .here").bounding_box()["width"] < 75
    assert "34.62" in taryfa("export", tmp_path, "--golden", tmp_path / "taryfa-results" / "golden").stdout


def test_a_table_wider_than_its_pane_keeps_its_button_and_its_groups_in_view(browser, tmp_path):
    zones = ["all_day", "peak", "shoulder", "off_peak", "morning_peak", "afternoon_peak", "other_hours"]
    rates = [figure(f"rate/network_variable/G13/{zone}", "0.2464", "zł/kWh") for zone in zones]
    wide, text = made("Alfa", "wide", "2026-01-02", "DECYZJA", *rates)
    put(tmp_path, wide.model_copy(update={"sector": Sector.ELECTRICITY}), text)
    with reviewing(browser, tmp_path / "out", locale="pl-PL") as page:
        open_first(page)
        card = page.locator(".card", has=page.locator(".pivot"))
        expect(card.locator(".cell").last).not_to_be_in_viewport()
        expect(card.locator("header button")).to_be_in_viewport(ratio=1)
        card.locator(".cell").last.click()
        expect(card.get_by_role("button", name="G13")).to_be_in_viewport(ratio=1)
