# SPDX-License-Identifier: GPL-3.0-or-later
from .commands import ANNOTATIONS, ANNOTATION_ROWS
from .solomon import PARALLEL_CHANNELS, SERIAL_CHANNELS, SolomonDecoder


class Decoder(SolomonDecoder):
    api_version = 3
    id = 'ssd1322'
    name = 'SSD1322'
    longname = 'Solomon Systech SSD1322'
    desc = '16-grey OLED controller protocol.'
    license = 'gplv3+'
    inputs = ['logic']
    outputs: list[str] = []
    tags = ['Display', 'IC']
    optional_channels = SERIAL_CHANNELS + PARALLEL_CHANNELS
    options = (
        {'id': 'bus', 'desc': 'Bus', 'default': 'spi4', 'values': ('spi4', 'spi3', '8080', '6800')},
    )
    annotations = ANNOTATIONS
    annotation_rows = ANNOTATION_ROWS
