# SPDX-License-Identifier: GPL-3.0-or-later
"""Programs for the bench that use only other people's libraries: clients.py NAME."""
import sys
import time

from pyftdi.ftdi import Ftdi
from pyftdi.i2c import I2cController, I2cNackError
from pyftdi.spi import SpiController

URL = "ftdi://ftdi:232h/1"
PAYLOAD = bytes(range(256))
LCD_TRAFFIC = b"\x00\xa0\xc8\xab"


def spi():
    controller = SpiController()
    controller.configure(URL)
    controller.get_port(cs=0, freq=1e6, mode=0).write(PAYLOAD)
    # A write returns once it is in the chip's FIFO, and closing resets the chip. A read waits.
    controller.get_gpio().read()
    controller.terminate()


def i2c():
    controller = I2cController()
    controller.set_retry_count(1)
    controller.configure(URL, frequency=100e3)
    controller.set_gpio_direction(0x40, 0x40)
    controller.write_gpio(0x40)
    time.sleep(0.01)
    controller.write(0x3F, LCD_TRAFFIC)
    try:
        controller.write(0x21, b"\x00")
    except I2cNackError:
        print("0x21 is not there")
    controller.terminate()


def luma():
    from luma.core.interface.serial import ftdi_spi
    from luma.oled.device import ssd1351
    from PIL import Image

    device = ssd1351(ftdi_spi(URL, bus_speed_hz=2000000), bgr=True)
    device.persist = True
    device.display(Image.open("picture.png"))
    time.sleep(0.1)


def engine():
    ftdi = Ftdi()
    ftdi.open_mpsse_from_url(URL, latency=200)
    ftdi.write_data(b"\xab\x87")
    assert ftdi.read_data_bytes(2, 10) == b"\xfa\xab"
    began = time.monotonic()
    ftdi.write_data(b"\x81")
    assert len(ftdi.read_data_bytes(1, 10)) == 1
    assert time.monotonic() - began > 0.02, "without 0x87 a reply waits for the latency timer"
    ftdi.timeouts = (300, 300)
    try:
        ftdi.write_data(b"\x81" * 8192)
    except OSError:
        print("unread replies stall the engine")


if __name__ == "__main__":
    globals()[sys.argv[1]]()
