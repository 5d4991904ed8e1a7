# SPDX-License-Identifier: GPL-3.0-or-later
'''
This decoder stacks on top of the 'i2c' PD and decodes the protocol of the
Sitronix ST7528i grey LCD controller.

It follows the Co and A0 bits of the control bytes and the EXT state, under
which the same opcodes mean different things. The 'i2c' decoder must keep its
default address format, 'shifted'.
'''

from .pd import Decoder

__all__ = ['Decoder']
