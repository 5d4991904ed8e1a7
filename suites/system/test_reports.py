# SPDX-License-Identifier: GPL-3.0-or-later
import csv
import json
import re
import shutil
from pathlib import Path
from xml.etree import ElementTree

import pytest

from program import (BAD_INPUT, BUILD, FAIL, FILL_15, GOOD_15, INCONCLUSIVE, ROOT, SAMPLES, check, draw, edited, execute,
                     panelproof, report)

COLOUR = ("--module", "nhd-1")
FAST = "low=60 high=60 setup=30 "
FIXED_DATE = {"SOURCE_DATE_EPOCH": "1800000000"}
STORED = ROOT / "suites/system/stored"


def contents(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


def test_the_same_capture_gives_the_same_bytes_and_so_does_report_json_alone():
    for out in ("first", "second"):
        check(SAMPLES / "colour.sr", *COLOUR, "--pdf", out=out, env=FIXED_DATE)
    assert contents("first") == contents("second")
    Path("alone").mkdir()
    shutil.copy("first/report.json", "alone")
    panelproof("report", "alone", "--pdf")
    assert contents("alone") == contents("first")


@pytest.mark.parametrize("paper, size", [("a4", "A4"), ("letter", "letter")])
def test_every_pdf_page_is_numbered_and_names_the_bench(paper, size):
    check(SAMPLES / "colour.sr", *COLOUR, "--pdf", "--paper", paper, "--operator", "Night shift")
    pages = execute("pdftotext", "out/report.pdf", "-").split("\f")[:-1]
    assert len(pages) > 2 and size in execute("pdfinfo", "out/report.pdf")
    for number, page in enumerate(pages, 1):
        assert f"page {number} of {len(pages)}" in page.lower() and "virtual bench" in page.lower()
    assert all(part in "".join(pages) for part in ("Night shift", "Signature", "Table 13-4"))


def test_users_text_stays_text():
    text = '=1+1<script>&"]]>|\x07é'
    capture = edited(draw("spi4", FAST + GOOD_15), "=<i>'x.vcd", ("SCLK", "<b>CLK"))
    result = check(capture, *COLOUR, "--map", "sclk=<b>CLK", "--operator", text, "--serial", text,
                   "--waive", f"timing.t_cycle={text}", "--pdf")
    assert result["operator"] == result["timing.t_cycle"]["waiver"] == text
    for name in ("report.html", "summary.md"):
        assert not re.search(r"(?<!\\)<(script|i>'x|b>CLK)", Path("out", name).read_text())
    assert "=1+1<script>&" in ElementTree.parse("out/junit.xml").find(".//*[@name='timing.t_cycle']/*").text
    cells = [cell for row in csv.reader(Path("out/measurements.csv").open()) for cell in row]
    assert any("1+1<script>" in cell for cell in cells) and not any(cell.startswith("=") for cell in cells)
    assert "=1+1<script>&" in execute("pdftotext", "out/report.pdf", "-")


def test_the_command_in_a_report_reproduces_it():
    shutil.copy(draw("spi4", FAST + GOOD_15), "it's $HOME.vcd")
    first = check("it's $HOME.vcd", *COLOUR, "--waive", "timing.t_cycle=a b", "--skew", "2ns", env=FIXED_DATE)

    execute("sh", "-c", f'PATH={BUILD}:$PATH; {first["command"]} --out again', env=FIXED_DATE)
    assert report("again")["id"] == first["id"] and report("again")["checks"] == first["checks"]


def test_junit_shows_only_proved_rules_as_passes():
    result = check(draw("spi4", "low=110 high=110 setup=55 " + GOOD_15, "capture.sr", 24e6), *COLOUR, status=INCONCLUSIVE)
    suite = ElementTree.parse("out/junit.xml").getroot()[0]
    cases = {case.get("name"): {child.tag for child in case} & {"failure", "error", "skipped"}
             for case in suite.iter("testcase")}
    assert {name for name, marks in cases.items() if not marks} == {
        rule["id"] for rule in result["checks"] if rule["verdict"] == "pass"}
    assert cases["timing.t_cycle"] and cases["timing.t_r"] == {"skipped"}
    assert int(suite.get("tests")) == len(cases)


def test_a_million_violations_make_a_small_report():
    result = check(draw("spi4", FAST + GOOD_15 + FILL_15 * 3, "capture.sr", 1e8), *COLOUR, "--pdf", status=FAIL)
    assert result["timing.t_cycle"]["violations"] > 1e6
    assert max(map(len, contents("out").values())) < 2e6


def test_diff_finds_regressions_and_only_those():
    check(draw("spi4", GOOD_15), *COLOUR, out="old")
    check(draw("spi4", FAST + GOOD_15), *COLOUR, out="fast", status=FAIL)
    check(draw("spi4", "low=120 high=120 setup=60 " + GOOD_15), *COLOUR, out="tight")
    check(draw("spi4", GOOD_15.replace("F8*", "07*")), *COLOUR, out="other")
    panelproof("diff", "old", "old")
    panelproof("diff", "fast", "old")
    assert "timing.t_cycle" in panelproof("diff", "old", "fast", status=FAIL)
    assert "margin" in panelproof("diff", "old", "tight", status=(0, FAIL))
    assert "16384" in panelproof("diff", "old", "other", status=FAIL).replace(",", "")


def test_merged_runs_take_the_worst_verdict():
    check(draw("spi4", GOOD_15), *COLOUR, out="one")
    check(draw("spi4", FAST + GOOD_15), *COLOUR, out="two", status=FAIL)
    panelproof("report", "one", "two", "--out", "all", status=FAIL)
    summary = json.loads(Path("all/summary.json").read_text())
    assert sorted(report(Path("all", run["folder"]))["verdict"] for run in summary["runs"]) == ["fail", "pass"]


def test_files_of_format_1_open_and_a_later_format_is_refused():
    panelproof("report", STORED / "report-1.json", "--out", "out", status=FAIL)
    assert json.loads((report()["folder"] / "report.json").read_text()) == json.loads((STORED / "report-1.json").read_text())
    assert "The rig is ready" in panelproof("doctor", "--rig", STORED / "rig-1.yaml", "--virtual")
    later = edited(STORED / "report-1.json", "later.json", ('"schema": 1', '"schema": 2'))
    assert "later.json" in panelproof("report", later, "--out", "out", status=BAD_INPUT)
