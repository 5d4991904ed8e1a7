/* SPDX-License-Identifier: MIT */
/*
 * SSD1322 grey OLED driver. Follows Solomon Systech SSD1322 Rev 1.2, Newhaven
 * NHD-2.7-12864WDY3-M rev 1 and NHD-5.5-25664UCG3 (2025-02-19).
 */
#ifndef PP_DRIVERS_SSD1322_H
#define PP_DRIVERS_SSD1322_H

#include "pp_bus.h"

enum pp_ssd1322_opcode {
    PP_SSD1322_ENABLE_GREY_TABLE = 0x00,
    PP_SSD1322_COLUMNS = 0x15,
    PP_SSD1322_WRITE_RAM = 0x5C,
    PP_SSD1322_READ_RAM = 0x5D,
    PP_SSD1322_ROWS = 0x75,
    PP_SSD1322_REMAP = 0xA0,
    PP_SSD1322_START_LINE = 0xA1,
    PP_SSD1322_OFFSET = 0xA2,
    PP_SSD1322_ALL_OFF = 0xA4,
    PP_SSD1322_ALL_ON = 0xA5,
    PP_SSD1322_NORMAL = 0xA6,
    PP_SSD1322_INVERSE = 0xA7,
    PP_SSD1322_PARTIAL = 0xA8,
    PP_SSD1322_EXIT_PARTIAL = 0xA9,
    PP_SSD1322_FUNCTION = 0xAB,
    PP_SSD1322_SLEEP = 0xAE,
    PP_SSD1322_DISPLAY_ON = 0xAF,
    PP_SSD1322_PHASE_LENGTH = 0xB1,
    PP_SSD1322_CLOCK = 0xB3,
    PP_SSD1322_ENHANCEMENT_A = 0xB4,
    PP_SSD1322_GPIO = 0xB5,
    PP_SSD1322_SECOND_PRECHARGE = 0xB6,
    PP_SSD1322_GREY_TABLE = 0xB8,
    PP_SSD1322_LINEAR_GREYS = 0xB9,
    PP_SSD1322_PRECHARGE_VOLTAGE = 0xBB,
    PP_SSD1322_VCOMH = 0xBE,
    PP_SSD1322_CONTRAST = 0xC1,
    PP_SSD1322_MASTER_CURRENT = 0xC7,
    PP_SSD1322_MULTIPLEX = 0xCA,
    PP_SSD1322_ENHANCEMENT_B = 0xD1,
    PP_SSD1322_LOCK = 0xFD,
};

struct pp_ssd1322_glass {
    const uint8_t *init; /* a pp_bus_sequence() table that leaves the display off */
    uint16_t init_size;
    uint16_t width, height;
    uint8_t first_column;
    bool byte_per_pixel; /* two segments drive each pixel */
};

extern const struct pp_ssd1322_glass pp_nhd_27_12864wdy3;
extern const struct pp_ssd1322_glass pp_nhd_55_25664ucg3;

/* The caller fills this in and owns both members. The driver keeps no other state. */
struct pp_ssd1322 {
    const struct pp_bus *bus;
    const struct pp_ssd1322_glass *glass;
};

/* Call once the supply is up: pulses /RES and waits the 300 ms that the chip needs. */
int pp_ssd1322_power_up(const struct pp_ssd1322 *display);
/* Pulses /RES on a display that has been powered up. */
int pp_ssd1322_reset(const struct pp_ssd1322 *display);
/* Configures the glass, clears its RAM and turns it on. */
int pp_ssd1322_init(const struct pp_ssd1322 *display);
/* Any command of the datasheet. */
int pp_ssd1322_command(const struct pp_ssd1322 *display, enum pp_ssd1322_opcode opcode,
                       const uint8_t *args, size_t count);
/* x and width are multiples of a RAM column: 2 pixels if `byte_per_pixel`, else 4. */
int pp_ssd1322_window(const struct pp_ssd1322 *display, const struct pp_area *area);
/* `greys` is the area's top left pixel: a byte each, 0 to 255, rows `stride` bytes apart. */
int pp_ssd1322_update(const struct pp_ssd1322 *display, const struct pp_area *area,
                      const uint8_t *greys, size_t stride);
/* The whole glass, from width x height bytes. */
int pp_ssd1322_frame(const struct pp_ssd1322 *display, const uint8_t *greys);
/* Reads `count` RAM bytes from the start of the area, after the dummy read. Parallel only. */
int pp_ssd1322_read(const struct pp_ssd1322 *display, const struct pp_area *area, uint8_t *bytes,
                    size_t count);
int pp_ssd1322_contrast(const struct pp_ssd1322 *display, uint8_t level);
/* RAM is kept while asleep. */
int pp_ssd1322_sleep(const struct pp_ssd1322 *display);
int pp_ssd1322_wake(const struct pp_ssd1322 *display);
/* The supply may be removed when this returns. */
int pp_ssd1322_power_down(const struct pp_ssd1322 *display);

#endif
