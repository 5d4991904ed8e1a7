# SPDX-License-Identifier: GPL-3.0-or-later
# A 128x96 glass on an SSD1351, wired to COM32 to COM127. Take the values for yours from its sheet.
format: 1
module: OLED-128x96
controller: SSD1351
document: example, not a real module
buses: [spi4]
supply_v: 3.3

glass:
  width: 128
  height: 96
  segments: {first: 0, step: 1}
  lines: {first: 127, step: -1}
  interleaved: true

init: FD[12] FD[B1] AE B3[F1] CA[7F] A2[00] A1[00] A0[74] AB[01] A6 AF

needs:
  - {setting: com_split, value: 1, send: A0 with bit 5 set, otherwise: the rows are interleaved}
