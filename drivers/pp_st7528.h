/* SPDX-License-Identifier: MIT */
/*
 * ST7528i grey LCD driver, for I2C. Follows Newhaven NHD-C160100DiZ-FSW-FBW rev 11, which
 * describes module Rev1B. Rev1C has another controller.
 */
#ifndef PP_DRIVERS_ST7528_H
#define PP_DRIVERS_ST7528_H

#include "pp_bus.h"

#define PP_ST7528_ADDRESS 0x3F /* 7-bit; 7E on the wire */

/* "+ n" marks an opcode that carries its value in its low bits. */
enum pp_st7528_opcode {
    PP_ST7528_COLUMN_LOW = 0x00,  /* + n */
    PP_ST7528_COLUMN_HIGH = 0x10, /* + n */
    PP_ST7528_RATIO = 0x20,       /* + n */
    PP_ST7528_POWER = 0x28,       /* + n */
    PP_ST7528_MODE = 0x38,
    PP_ST7528_START_LINE = 0x40,
    PP_ST7528_FIRST_COM = 0x44,
    PP_ST7528_DUTY = 0x48,
    PP_ST7528_LINE_INVERSION = 0x4C,
    PP_ST7528_BIAS = 0x50,       /* + n */
    PP_ST7528_BOOST = 0x64,      /* + n */
    PP_ST7528_GREY_WIDTH = 0x80, /* + 4 x level + frame, under EXT = 1 */
    PP_ST7528_VOLUME = 0x81,
    PP_ST7528_FRC_PWM = 0x90, /* + n */
    PP_ST7528_SEG_NORMAL = 0xA0,
    PP_ST7528_SEG_REVERSED = 0xA1,
    PP_ST7528_ICON_OFF = 0xA2,
    PP_ST7528_ICON_ON = 0xA3,
    PP_ST7528_SHOW_RAM = 0xA4,
    PP_ST7528_ALL_ON = 0xA5,
    PP_ST7528_NORMAL = 0xA6,
    PP_ST7528_INVERSE = 0xA7,
    PP_ST7528_AWAKE = 0xA8,
    PP_ST7528_SLEEP = 0xA9,
    PP_ST7528_OSCILLATOR = 0xAB,
    PP_ST7528_DISPLAY_OFF = 0xAE,
    PP_ST7528_DISPLAY_ON = 0xAF,
    PP_ST7528_PAGE = 0xB0, /* + n */
    PP_ST7528_COM_NORMAL = 0xC0,
    PP_ST7528_COM_REVERSED = 0xC8,
    PP_ST7528_MODIFY_READ = 0xE0,
    PP_ST7528_LEAVE_SLEEP = 0xE1,
    PP_ST7528_SOFT_RESET = 0xE2,
    PP_ST7528_NOP = 0xE3,
    PP_ST7528_CANCEL_INVERSION = 0xE4,
    PP_ST7528_DATA_LENGTH = 0xE8,
    PP_ST7528_END_MODIFY_READ = 0xEE,
    PP_ST7528_BIAS_POWER_SAVE = 0xF3,
};

struct pp_st7528_glass {
    const uint8_t *init; /* runs of commands, each stored as length, wait in ms, bytes */
    uint16_t init_size;
    uint16_t width, height;
};

extern const struct pp_st7528_glass pp_nhd_c160100diz;

/* The caller fills this in and owns both members. The driver keeps no other state. */
struct pp_st7528 {
    const struct pp_bus *bus;
    const struct pp_st7528_glass *glass;
};

/* Pulses /RST; call it once the supply is up. */
int pp_st7528_reset(const struct pp_st7528 *display);
/* Configures the glass, raises its voltages, clears its RAM and turns it on. */
int pp_st7528_init(const struct pp_st7528 *display);
/* Any commands of the datasheet. Opcodes and arguments alike travel with A0 = 0. */
int pp_st7528_commands(const struct pp_st7528 *display, const uint8_t *bytes, size_t count);
/* The chip has no window: this points at column `x` of the page that holds row `y`. */
int pp_st7528_window(const struct pp_st7528 *display, unsigned x, unsigned y);
/*
 * `greys` is the area's top left pixel: a byte each, 0 (clear) to 255 (dark), rows `stride` bytes
 * apart. The area starts on a multiple of 8 rows, and ends on one or at the bottom of the glass.
 */
int pp_st7528_update(const struct pp_st7528 *display, const struct pp_area *area,
                     const uint8_t *greys, size_t stride);
/* The whole glass, from width x height bytes. */
int pp_st7528_frame(const struct pp_st7528 *display, const uint8_t *greys);
/* The electronic volume, 0 to 63. It sets the LCD voltage: stay near the init's value. */
int pp_st7528_contrast(const struct pp_st7528 *display, uint8_t volume);
int pp_st7528_sleep(const struct pp_st7528 *display);
int pp_st7528_wake(const struct pp_st7528 *display);
/* The supply may be removed when this returns. */
int pp_st7528_power_down(const struct pp_st7528 *display);

#endif
