/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A rig file: which instruments there are, and how they are wired to which module. */
#ifndef PP_HARNESS_RIG_RIG_H
#define PP_HARNESS_RIG_RIG_H

#include "decoders/datasheet/datasheet.h"

/* A wire is a role, or one of these. */
enum { PP_BS0 = PP_ROLE_COUNT, PP_BS1, PP_TARGET_RESET, PP_WIRE_COUNT };

#define PP_NO_PIN (-1)
#define PP_STRAPS (PP_BIT(PP_BS0) | PP_BIT(PP_BS1))

enum pp_ftdi_chip { PP_FT232H, PP_FT2232H, PP_FT4232H };

struct pp_wire {
    int pin;           /* of the adapter: 0 to 7 are AD0 to AD7, 8 to 15 are AC0 to AC7 */
    int line;          /* of the GPIO chip */
    const char *probe; /* the analyzer's channel, or NULL */
    bool active_low;   /* of the supply switch */
};

struct pp_rig {
    const char *path, *name;
    const char *module; /* as pp_datasheet_load() takes it */
    unsigned buses;
    struct {
        bool present;
        enum pp_ftdi_chip chip;
        const char *serial;  /* or NULL for the only one */
        int interface;       /* 0 is A */
        double pin_write_ns; /* at least */
    } adapter;
    struct {
        const char *driver; /* or NULL if there is no analyzer */
        const char *connection, *serial;
        double rate_hz, threshold_v, error_ppm, skew_ns;
        bool streaming;         /* else it fills its memory, and delivers afterwards */
        double arm_s, window_s; /* then: how long it takes to start, and to fill */
        GPtrArray *options;     /* libsigrok key and value, in turn */
    } analyzer;
    const char *gpio_chip;
    struct pp_wire wires[PP_WIRE_COUNT];
    GStringChunk *strings;
};

/* The caller frees the result. */
struct pp_rig *pp_rig_load(const char *path, GError **error);
void pp_rig_free(struct pp_rig *rig);

const char *pp_wire_name(int wire);
const char *pp_ftdi_name(enum pp_ftdi_chip chip);
/* On an SSD1322, D0 is also SCLK, D1 SDIN, WR R/W and RD E. This gives the one that is listed. */
int pp_rig_listed_as(const struct pp_rig *rig, int wire);
const struct pp_wire *pp_rig_wire(const struct pp_rig *rig, int wire);
bool pp_rig_drives(const struct pp_rig *rig, int wire);
/* The wires of a bus that the rig has at all, with its supply and straps. */
uint32_t pp_rig_wires_of(const struct pp_rig *rig, enum pp_bus_type bus);
/* Fails, saying what is missing, unless the rig can drive the bus, or else probe it. */
bool pp_rig_can_drive(const struct pp_rig *rig, enum pp_bus_type bus, GError **error);
bool pp_rig_can_probe(const struct pp_rig *rig, enum pp_bus_type bus, GError **error);

PP_AUTO_FREE(pp_rig)

#endif
