/* SPDX-License-Identifier: MIT */
/*
 * SSD1351 colour OLED driver. Follows Solomon Systech SSD1351 Rev 1.5 and Newhaven
 * NHD-1.5-128128ASC3 rev 2.
 */
#ifndef PP_DRIVERS_SSD1351_H
#define PP_DRIVERS_SSD1351_H

#include "pp_bus.h"

enum pp_ssd1351_opcode {
    PP_SSD1351_COLUMNS = 0x15,
    PP_SSD1351_WRITE_RAM = 0x5C,
    PP_SSD1351_READ_RAM = 0x5D,
    PP_SSD1351_ROWS = 0x75,
    PP_SSD1351_SCROLL_SETUP = 0x96,
    PP_SSD1351_SCROLL_STOP = 0x9E,
    PP_SSD1351_SCROLL_START = 0x9F,
    PP_SSD1351_REMAP = 0xA0,
    PP_SSD1351_START_LINE = 0xA1,
    PP_SSD1351_OFFSET = 0xA2,
    PP_SSD1351_ALL_OFF = 0xA4,
    PP_SSD1351_ALL_ON = 0xA5,
    PP_SSD1351_NORMAL = 0xA6,
    PP_SSD1351_INVERSE = 0xA7,
    PP_SSD1351_FUNCTION = 0xAB,
    PP_SSD1351_NOP_AD = 0xAD,
    PP_SSD1351_SLEEP = 0xAE,
    PP_SSD1351_DISPLAY_ON = 0xAF,
    PP_SSD1351_NOP_B0 = 0xB0,
    PP_SSD1351_PHASE_LENGTH = 0xB1,
    PP_SSD1351_ENHANCEMENT = 0xB2,
    PP_SSD1351_CLOCK = 0xB3,
    PP_SSD1351_VSL = 0xB4,
    PP_SSD1351_GPIO = 0xB5,
    PP_SSD1351_SECOND_PRECHARGE = 0xB6,
    PP_SSD1351_GREY_TABLE = 0xB8,
    PP_SSD1351_LINEAR_GREYS = 0xB9,
    PP_SSD1351_PRECHARGE_VOLTAGE = 0xBB,
    PP_SSD1351_VCOMH = 0xBE,
    PP_SSD1351_CONTRAST = 0xC1,
    PP_SSD1351_MASTER_CURRENT = 0xC7,
    PP_SSD1351_MULTIPLEX = 0xCA,
    PP_SSD1351_NOP_D1 = 0xD1,
    PP_SSD1351_NOP_E3 = 0xE3,
    PP_SSD1351_LOCK = 0xFD,
};

struct pp_ssd1351_glass {
    const uint8_t *init; /* a pp_bus_sequence() table: 262k colours, red first, display off */
    uint16_t init_size;
    uint16_t width, height;
    uint8_t first_column;
};

extern const struct pp_ssd1351_glass pp_nhd_15_128128asc3;

/* The caller fills this in and owns both members. The driver keeps no other state. */
struct pp_ssd1351 {
    const struct pp_bus *bus;
    const struct pp_ssd1351_glass *glass;
};

/* Call once the supply is up: pulses /RES and waits the 300 ms that the chip needs. */
int pp_ssd1351_power_up(const struct pp_ssd1351 *display);
/* Pulses /RES on a display that has been powered up. */
int pp_ssd1351_reset(const struct pp_ssd1351 *display);
/* Configures the glass, clears its RAM and turns it on. */
int pp_ssd1351_init(const struct pp_ssd1351 *display);
/* Any command of the datasheet. */
int pp_ssd1351_command(const struct pp_ssd1351 *display, enum pp_ssd1351_opcode opcode,
                       const uint8_t *args, size_t count);
int pp_ssd1351_window(const struct pp_ssd1351 *display, const struct pp_area *area);
/* `rgb` is the area's top left pixel: three bytes each, rows `stride` bytes apart. */
int pp_ssd1351_update(const struct pp_ssd1351 *display, const struct pp_area *area,
                      const uint8_t *rgb, size_t stride);
/* The whole glass, from width x height x 3 bytes. */
int pp_ssd1351_frame(const struct pp_ssd1351 *display, const uint8_t *rgb);
/* Scales all three colours alike; the chip has 16 steps. */
int pp_ssd1351_contrast(const struct pp_ssd1351 *display, uint8_t level);
/* Deep sleep, with the regulator off. RAM is kept, but cannot be written until the wake. */
int pp_ssd1351_sleep(const struct pp_ssd1351 *display);
int pp_ssd1351_wake(const struct pp_ssd1351 *display);
/* The supply may be removed when this returns. */
int pp_ssd1351_power_down(const struct pp_ssd1351 *display);

#endif
