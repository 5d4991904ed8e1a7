/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decoders/base/signals.h"

#include <glib.h>

static const struct {
    const char *name, *label;
} roles[PP_ROLE_COUNT] = {
    {"d0", "D0"},
    {"d1", "D1"},
    {"d2", "D2"},
    {"d3", "D3"},
    {"d4", "D4"},
    {"d5", "D5"},
    {"d6", "D6"},
    {"d7", "D7"},
    [PP_SCLK] = {"sclk", "SCLK"},
    [PP_SDIN] = {"sdin", "SDIN"},
    [PP_CS] = {"cs", "CS"},
    [PP_DC] = {"dc", "DC"},
    [PP_RES] = {"res", "RES"},
    [PP_SCL] = {"scl", "SCL"},
    [PP_SDA] = {"sda", "SDA"},
    [PP_WR] = {"wr", "WR"},
    [PP_RD] = {"rd", "RD"},
    [PP_E] = {"e", "E"},
    [PP_RW] = {"rw", "RW"},
    [PP_VDD] = {"vdd", "VDD"},
};

#define SERIAL (PP_BIT(PP_SCLK) | PP_BIT(PP_SDIN))
#define SUPERVISION (PP_BIT(PP_RES) | PP_BIT(PP_VDD))
#define SELECTED (PP_BIT(PP_CS) | SUPERVISION)

static const struct pp_bus_info buses[PP_BUS_COUNT] = {
    [PP_SPI4] = {"spi4", SERIAL | PP_BIT(PP_DC), SELECTED, 8},
    [PP_SPI3] = {"spi3", SERIAL, SELECTED, 9},
    [PP_8080] = {"8080", PP_DATA_BUS | PP_BIT(PP_DC) | PP_BIT(PP_WR), SELECTED | PP_BIT(PP_RD), 1},
    [PP_6800] = {"6800", PP_DATA_BUS | PP_BIT(PP_DC) | PP_BIT(PP_E), SELECTED | PP_BIT(PP_RW), 1},
    [PP_I2C] = {"i2c", PP_BIT(PP_SCL) | PP_BIT(PP_SDA), SUPERVISION, 9},
    [PP_SPI] = {"spi", SERIAL, SELECTED, 8},
};

const char *pp_role_name(enum pp_role role)
{
    return roles[role].name;
}

const char *pp_role_label(enum pp_role role)
{
    return roles[role].label;
}

int pp_role_by_name(const char *name)
{
    for (int role = 0; role < PP_ROLE_COUNT; role++)
        if (!g_ascii_strcasecmp(name, roles[role].name))
            return role;
    return -1;
}

const struct pp_bus_info *pp_bus_info(enum pp_bus_type bus)
{
    return &buses[bus];
}

int pp_bus_by_name(const char *name)
{
    for (int bus = 0; bus < PP_BUS_COUNT; bus++)
        if (!g_ascii_strcasecmp(name, buses[bus].name))
            return bus;
    return -1;
}
