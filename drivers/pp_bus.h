/* SPDX-License-Identifier: MIT */
/* What the display drivers need from a board, and the helpers that they share. */
#ifndef PP_DRIVERS_BUS_H
#define PP_DRIVERS_BUS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Driver functions return 0, one of these, or the first non-zero result of a bus function. */
#define PP_ERR_ARGUMENT (-1000)
#define PP_ERR_WRITE_ONLY (-1001)

enum pp_bus_kind { PP_BUS_COMMAND, PP_BUS_DATA };

/* Each function returns 0 on success. The caller owns the structure and keeps it alive. */
struct pp_bus {
    /*
     * `kind` is the D/C pin on 4-wire SPI and the parallel buses, and the first of nine bits on
     * 3-wire SPI. On I2C, send the address, control byte 00 (command) or 40 (data), then the bytes.
     */
    int (*write)(void *context, enum pp_bus_kind kind, const uint8_t *bytes, size_t count);
    /* Read cycles with D/C high. NULL on the serial buses, which cannot read. */
    int (*read)(void *context, uint8_t *bytes, size_t count);
    /* Drives /RES low while `asserted`. */
    int (*reset)(void *context, bool asserted);
    /* Waits at least this long, counted from when the last write left the pins. */
    int (*delay_us)(void *context, uint32_t microseconds);
    void *context;
};

/* A rectangle of the upright picture, whose origin is the top left pixel. */
struct pp_area {
    uint16_t x, y, width, height;
};

/* Pixels travel through a stack buffer of this size: a multiple of 2, 3 and 4 bytes. */
#define PP_BUS_CHUNK 96

/* An SSD13xx command: the opcode with D/C low, its arguments with D/C high. */
int pp_bus_command(const struct pp_bus *bus, uint8_t opcode, const uint8_t *args, size_t count);

/* A table of such commands, each stored as opcode, argument count, arguments. */
int pp_bus_sequence(const struct pp_bus *bus, const uint8_t *table, size_t size);

/* Sends `count` zero data bytes. */
int pp_bus_zeros(const struct pp_bus *bus, uint32_t count);

/* Waits `before_us`, holds /RES low for `low_us`, then waits `after_us`. */
int pp_bus_pulse_reset(const struct pp_bus *bus, uint32_t before_us, uint32_t low_us,
                       uint32_t after_us);

/* Whether `area` is not empty and lies on a glass of this size. */
bool pp_area_fits(const struct pp_area *area, unsigned width, unsigned height);

#endif
