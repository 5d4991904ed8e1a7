# SPDX-License-Identifier: GPL-3.0-or-later
from .commands import ANNOTATIONS, ANNOTATION_ROWS
from .solomon import SERIAL_CHANNELS, SolomonDecoder


class Decoder(SolomonDecoder):
    api_version = 3
    id = 'ssd1351'
    name = 'SSD1351'
    longname = 'Solomon Systech SSD1351'
    desc = 'Colour OLED controller protocol.'
    license = 'gplv3+'
    inputs = ['logic']
    outputs: list[str] = []
    tags = ['Display', 'IC']
    optional_channels = SERIAL_CHANNELS
    options = (
        {'id': 'bus', 'desc': 'Bus', 'default': 'spi4', 'values': ('spi4', 'spi3')},
    )
    annotations = ANNOTATIONS
    annotation_rows = ANNOTATION_ROWS
