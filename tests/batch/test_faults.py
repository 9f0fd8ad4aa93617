import json
import os
import resource
import signal

import psutil
import pytest

from tests.batch.rigged.sitecustomize import CRASH, CRASH_ONCE, FAIL, HANG, HEAT, POISON, WAIT


def is_gone(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_a_file_that_is_corrupt_costs_that_file_and_a_page_that_kills_its_worker_that_page(rig):
    rig.scan("in/a.tiff", 10, 11)
    rig.scan("in/crash.tiff", 12, CRASH)
    rig.scan("in/unlucky.tiff", CRASH_ONCE)
    rig.text("in/z/z.txt")
    (rig.folder / "in/corrupt.pdf").write_bytes(b"%PDF-1.4\nnothing of use\n%%EOF\n")
    (rig.folder / "in/notes.csv").write_text("a,b\n")

    run = rig.extract()

    assert (run.returncode, rig.results()) == (3, ["a.json", "crash.json", "unlucky.json", "z/z.json"])
    summary = rig.contents()["taryfa-summary.txt"].decode()
    for told in (run.stdout + run.stderr, summary):
        assert "4 files read: 4 decisions" in told
        assert "in/corrupt.pdf: is a damaged PDF" in told
    assert "Page 2 could not be read: it crashed its worker (killed)" in rig.contents()["crash.json"].decode()
    assert "in/notes.csv" in summary
    assert "[5/5]" in run.stderr


def test_a_worker_killed_once_is_replaced_and_the_page_read_again(rig):
    rig.scan("in/a.tiff", CRASH_ONCE)
    assert (rig.extract().returncode, rig.pages_read()) == (0, [CRASH_ONCE, CRASH_ONCE])


def test_a_page_that_hangs_is_a_finding_and_its_worker_is_ended(rig):
    rig.scan("in/a.tiff", HANG)
    rig.scan("in/b.tiff", 10, HANG)
    run = rig.extract(env=rig.env | {"TARYFA_MAX_PAGE_SECONDS": "6"})
    assert (run.returncode, rig.results()) == (4, ["b.json"])
    cause = "it took longer than the limit of 6 s. Raise it with --max-page-seconds"
    assert f"in/a.tiff: has no readable page (page 1: {cause})" in run.stderr
    assert f"Page 2 could not be read: {cause}" in rig.contents()["b.json"].decode()
    assert all(is_gone(pid) for pid, _ in rig.log())


def test_a_page_of_text_that_kills_its_worker_is_a_finding_and_is_tried_again(rig):
    rig.text("in/a.txt", f"10,50 gr/kWh.\f{POISON}\fStawka opłaty abonamentowej wynosi 5,00 zł/miesiąc, a nie 1")
    assert rig.extract().returncode == 0
    result = json.loads(rig.contents()["a.json"])
    assert {"gas_price", "subscription"} <= {figure["item"] for figure in result["figures"]}
    assert result["findings"][0]["message"].startswith("Page 2 could not be read: it crashed its worker")
    assert "earlier run" not in rig.extract().stdout


def test_a_page_that_cannot_be_read_is_a_finding_and_is_tried_again(rig):
    rig.scan("in/a.tiff", 10, FAIL)
    assert rig.extract().returncode == 0
    findings = json.loads(rig.contents()["a.json"])["findings"]
    assert any("the engine gave up" in finding["message"] for finding in findings)
    rig.pages_read()
    rig.extract()
    assert rig.pages_read() == [FAIL]


def test_one_long_scan_is_shared_between_the_workers(rig):
    rig.scan("in/a.tiff", WAIT, WAIT)
    process = rig.start("extract", "in", "--out", "out", "--jobs", "2")
    rig.wait_until(lambda: len({pid for pid, _ in rig.log()}) == 2)
    (rig.folder / "go").touch()
    assert rig.finish(process).returncode == 0


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_a_stopped_run_does_only_what_is_left_and_gives_the_same_bytes(rig, stop):
    rig.scan("in/a.tiff", 10)
    rig.scan("in/b.tiff", 11, 12, WAIT)
    process = rig.start("extract", "in", "--out", "out", "--jobs", "1")
    rig.wait_until(lambda: len(rig.log()) == 4 and (rig.folder / "out/a.json").exists())
    rig.wait_until(lambda: sum(file.stat().st_size > 0 for file in (rig.folder / "cache/pages").iterdir()) == 3)
    process.send_signal(stop)
    assert rig.finish(process).returncode == (130 if stop == signal.SIGINT else -stop)
    rig.wait_until(lambda: all(is_gone(pid) for pid, _ in rig.log()))
    done_before = {name: (rig.folder / "out" / name).stat().st_ino for name in rig.results()}
    (rig.folder / f"out/.{'0' * 32}.tmp").write_text("half a result")
    (rig.folder / "go").touch()
    rig.pages_read()

    assert rig.extract().returncode == 0

    assert rig.pages_read() == [WAIT]
    assert done_before == {"a.json": (rig.folder / "out/a.json").stat().st_ino}
    rig.extract("--no-cache", out="unbroken")
    assert rig.contents() == rig.contents("unbroken")


def test_a_full_disk_stops_the_run_and_leaves_no_half_result(rig):
    rig.text("in/a.txt")
    rig.text("in/b.txt", " gr/kWh, a potem ".join(f"{price},50" for price in range(100)))
    rig.extract(out="unbroken")
    room = len(rig.contents("unbroken")["b.json"]) - 1

    run = rig.extract("--jobs", "1", preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)))

    assert (run.returncode, rig.results()) == (5, ["a.json"])
    assert "b.json: cannot be written" in run.stderr
    assert "1 file had been done" in rig.extract().stdout
    assert rig.contents() == rig.contents("unbroken")


def test_an_output_folder_that_cannot_be_written_is_refused_before_any_work(rig):
    rig.scan("in/a.tiff", 10)
    (rig.folder / "out").write_text("a file")
    run = rig.extract()
    assert (run.returncode, run.stderr.count("\n"), rig.pages_read()) == (5, 1, [])
    assert run.stderr.startswith("Error: out: cannot be written")


def test_a_file_that_changes_while_it_is_read_gives_no_result(rig):
    rig.scan("in/a.tiff", WAIT)
    process = rig.start("extract", "in", "--out", "out")
    rig.wait_until(rig.log)
    rig.scan("in/a.tiff", 10, 11)
    (rig.folder / "go").touch()
    assert "changed while it was read" in rig.finish(process).stderr
    assert rig.results() == []


def test_a_long_scan_that_is_not_about_gas_is_left_after_its_first_pages(rig):
    rig.scan("in/heat.tiff", *[HEAT] * 200)
    assert rig.extract("--jobs", "1").returncode == 0
    result = json.loads(rig.contents()["heat.json"])
    assert len(rig.pages_read()) < 10
    assert (result["source"]["pages"], result["findings"][-1]["check"]) == (200, "pages_not_read")


def test_awkward_names_give_the_same_results_under_any_locale(rig):
    rig.text("in/żółć i gaz.txt")
    rig.text(os.fsdecode("in/Łódź.txt".encode("cp1250")))
    plain = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}
    assert rig.extract().returncode == rig.extract(out="plain", env=rig.env | plain).returncode == 0
    assert rig.results() == ["Łódź.json", "żółć i gaz.json"]
    assert rig.contents() == rig.contents("plain")


def test_a_second_run_waits_for_the_first_and_then_finds_the_work_done(rig):
    rig.scan("in/a.tiff", WAIT)
    first = rig.start("extract", "in", "--out", "out", "--no-cache")
    rig.wait_until(rig.log)
    second = rig.start("extract", "in", "--out", "out", "--no-cache")
    assert "another run is writing here" in second.stderr.readline()
    (rig.folder / "go").touch()
    assert (rig.finish(first).returncode, rig.finish(second).returncode, rig.pages_read()) == (0, 0, [WAIT])
