# SPDX-License-Identifier: GPL-3.0-or-later
import pytest

from program import BUILD, INIT_15, INIT_27, INIT_LCD, draw, execute, panelproof

DATA = ":".join(f"d{bit}=D{bit}" for bit in range(8))
SERIAL = "sclk=SCLK:sdin=SDIN:cs=CS:res=RES"
STACKS = {
    ("ssd1322", "spi4"): f"ssd1322:{SERIAL}:dc=DC",
    ("ssd1322", "spi3"): f"ssd1322:bus=spi3:{SERIAL}",
    ("ssd1322", "8080"): f"ssd1322:bus=8080:cs=CS:dc=DC:wr=WR:rd=RD:{DATA}",
    ("ssd1322", "6800"): f"ssd1322:bus=6800:cs=CS:dc=DC:wr=RW:rd=E:{DATA}",
    ("ssd1351", "spi4"): f"ssd1351:{SERIAL}:dc=DC",
    ("ssd1351", "spi3"): f"ssd1351:bus=spi3:{SERIAL}",
    ("st7528", "i2c"): "i2c:scl=SCL:sda=SDA,st7528",
}
CHIPS = {"ssd1322": ("nhd-2", INIT_27 + "5C"), "ssd1351": ("nhd-1", INIT_15 + "5C"), "st7528": ("nhd-c", INIT_LCD + "B0")}


def annotations(chip, bus, capture, row):
    text = execute("sigrok-cli", "-i", capture, "-P", STACKS[chip, bus], "-A", f"{chip}={row}",
                   env={"SIGROKDECODE_DIR": str(BUILD / "share/libsigrokdecode/decoders"), "PYTHONDONTWRITEBYTECODE": "1"})
    assert "srd:" not in text
    return [line.split(": ", 1)[1] for line in text.splitlines()]


@pytest.mark.parametrize("chip, bus", STACKS)
def test_commands_read_as_in_decode_and_pixels_fold(chip, bus):
    module, init = CHIPS[chip]
    capture = draw(bus, f"{init} [5A*64] AF wait:900000", "capture.sr", 25e6)
    ours = panelproof("decode", capture, "--module", module, "--bus", bus)
    commands = annotations(chip, bus, capture, "commands")
    assert len(commands) >= 15 and all(command in ours for command in commands)
    assert len(annotations(chip, bus, capture, "fields")) >= 10
    [run] = annotations(chip, bus, capture, "pixels")
    assert "64" in run
    assert annotations(chip, bus, capture, "warnings") == []


@pytest.mark.parametrize("chip, bus, script, warning", [
    ("ssd1322", "spi4", "01 AF", "01"),
    ("ssd1322", "spi4", "CA AF", "argument"),
    ("ssd1322", "spi3", "CA[01] AF", "range"),
    ("ssd1322", "spi4", "clocks:5 AF", "5 bits"),
    ("ssd1351", "spi4", "reset A2[00] AF", "fd b1"),
    ("st7528", "i2c", "ack=0 AF", "acknowledged"),
])
def test_faults_get_a_warning(chip, bus, script, warning):
    capture = draw(bus, script, "capture.sr", 25e6)
    assert any(warning in text.lower() for text in annotations(chip, bus, capture, "warnings"))
