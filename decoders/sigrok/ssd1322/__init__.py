# SPDX-License-Identifier: GPL-3.0-or-later
'''
The Solomon Systech SSD1322 is an OLED display controller. This decoder reads
4-wire and 3-wire SPI, and the 8080 and 6800 buses from the logic channels,
and names each command and its fields.

Choose the bus with the 'bus' option. CS# and RES# are optional. It does not
stack on the 'spi' decoder, which has no D/C# channel.
'''

from .pd import Decoder

__all__ = ['Decoder']
