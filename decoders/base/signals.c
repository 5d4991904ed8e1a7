/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decoders/base/signals.h"

#include <glib.h>
#include <string.h>

#define MAX_NAME 32

/* Synonyms are compared in lower case, without punctuation or an active-low mark. */
static const struct {
    const char *name, *label, *synonyms;
} roles[PP_ROLE_COUNT] = {
    {"d0", "D0", " db0 data0 "},
    {"d1", "D1", " db1 data1 "},
    {"d2", "D2", " db2 data2 "},
    {"d3", "D3", " db3 data3 "},
    {"d4", "D4", " db4 data4 "},
    {"d5", "D5", " db5 data5 "},
    {"d6", "D6", " db6 data6 "},
    {"d7", "D7", " db7 data7 "},
    [PP_SCLK] = {"sclk", "SCLK", " sck clk clock scl "},
    [PP_SDIN] = {"sdin", "SDIN", " mosi sdi din si sda copi pico data dat "},
    [PP_CS] = {"cs", "CS", " ss ssel ce csb chipselect enable "},
    [PP_DC] = {"dc", "DC", " a0 rs dcx "},
    [PP_RES] = {"res", "RES", " rst reset rstb resb resx "},
    [PP_SCL] = {"scl", "SCL", " sclk sck clk clock "},
    [PP_SDA] = {"sda", "SDA", " sdin data dat "},
    [PP_WR] = {"wr", "WR", " we write rwwr wrrw "},
    [PP_RD] = {"rd", "RD", " read erd rde "},
    [PP_E] = {"e", "E", " en enable erd rde "},
    [PP_RW] = {"rw", "RW", " rwwr wrrw "},
    [PP_VDD] = {"vdd", "VDD", " vci vcc 3v3 power pwr "},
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

static void simplify(const char *channel, char *plain)
{
    const char *scope = strrchr(channel, '.');
    size_t used = 0;

    for (const char *at = scope ? scope + 1 : channel; *at && used < MAX_NAME - 1; at++)
        if (g_ascii_isalnum(*at))
            plain[used++] = g_ascii_tolower(*at);
    plain[used] = '\0';
}

static bool is_usual(enum pp_role role, const char *plain, size_t length)
{
    char word[MAX_NAME + 2];

    g_snprintf(word, sizeof word, " %.*s ", (int)length, plain);
    return (length == strlen(roles[role].name) && !strncmp(plain, roles[role].name, length)) ||
           strstr(roles[role].synonyms, word);
}

static bool is_usual_or_negated(enum pp_role role, const char *plain)
{
    size_t length = strlen(plain);
    bool active_low = role == PP_CS || role == PP_RES || role == PP_WR || role == PP_RD;

    if (is_usual(role, plain, length))
        return true;
    return active_low && length > 2 &&
           ((plain[0] == 'n' && is_usual(role, plain + 1, length - 1)) ||
            (plain[length - 1] == 'n' && is_usual(role, plain, length - 1)));
}

bool pp_role_suits(enum pp_role role, enum pp_bus_type bus, const char *channel)
{
    static const char *const prefixes[] = {"", "oled", "lcd", "tft", "disp", "spi", "i2c"};
    char plain[MAX_NAME];

    simplify(channel, plain);
    /* Saleae calls SPI's chip select "Enable"; on a parallel bus that is E. */
    if (role == PP_CS && pp_bus_is_parallel(bus) && !strcmp(plain, "enable"))
        return false;
    for (size_t i = 0; i < G_N_ELEMENTS(prefixes); i++)
        if (g_str_has_prefix(plain, prefixes[i]) &&
            is_usual_or_negated(role, plain + strlen(prefixes[i])))
            return true;
    return false;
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
