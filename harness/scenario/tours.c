/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "harness/scenario/tours.h"

/* clang-format off */
static const uint8_t ssd1322_tour[] = {
    PP_SSD1322_LOCK, 1, 0x16,
    PP_SSD1322_LOCK, 1, 0x12,
    PP_SSD1322_START_LINE, 1, 8,
    PP_SSD1322_START_LINE, 1, 0,
    PP_SSD1322_ALL_OFF, 0,
    PP_SSD1322_ALL_ON, 0,
    PP_SSD1322_INVERSE, 0,
    PP_SSD1322_NORMAL, 0,
    PP_SSD1322_PARTIAL, 2, 8, 55,
    PP_SSD1322_EXIT_PARTIAL, 0,
    PP_SSD1322_GPIO, 1, 0x00,
    PP_SSD1322_SECOND_PRECHARGE, 1, 0x08,
    PP_SSD1322_GREY_TABLE, 15, 0, 2, 5, 9, 14, 20, 27, 35, 44, 54, 64, 75, 87, 99, 112,
    PP_SSD1322_ENABLE_GREY_TABLE, 0,
    PP_SSD1322_LINEAR_GREYS, 0,
    PP_SSD1322_ENHANCEMENT_B, 2, 0xA2, 0x20,
};

static const uint8_t ssd1351_tour[] = {
    PP_SSD1351_LOCK, 1, 0x16,
    PP_SSD1351_LOCK, 1, 0x12,
    PP_SSD1351_ALL_OFF, 0,
    PP_SSD1351_ALL_ON, 0,
    PP_SSD1351_INVERSE, 0,
    PP_SSD1351_NORMAL, 0,
    PP_SSD1351_NOP_AD, 0,
    PP_SSD1351_NOP_B0, 0,
    PP_SSD1351_NOP_D1, 0,
    PP_SSD1351_NOP_E3, 0,
    PP_SSD1351_SCROLL_SETUP, 5, 1, 0, 16, 0, 1,
    PP_SSD1351_SCROLL_START, 0,
    PP_SSD1351_SCROLL_STOP, 0,
};

static const uint8_t st7528_tour[] = {
    PP_ST7528_LINE_INVERSION, 1, PP_ST7528_CANCEL_INVERSION,
    PP_ST7528_SEG_REVERSED, PP_ST7528_SEG_NORMAL,
    PP_ST7528_ICON_ON, PP_ST7528_ICON_OFF,
    PP_ST7528_ALL_ON, PP_ST7528_SHOW_RAM,
    PP_ST7528_INVERSE, PP_ST7528_NORMAL,
    PP_ST7528_MODIFY_READ, PP_ST7528_END_MODIFY_READ,
    PP_ST7528_NOP,
    PP_ST7528_SOFT_RESET,
};
/* clang-format on */

/* RAM takes 500 ns a pixel to catch up after a scroll command. */
#define SCROLL_SETTLE_US (128 * 128 / 2)

int pp_tour_ssd1322(const struct pp_ssd1322 *display)
{
    return pp_bus_sequence(display->bus, ssd1322_tour, sizeof ssd1322_tour);
}

int pp_tour_ssd1351(const struct pp_ssd1351 *display)
{
    uint8_t widths[63];
    int status = pp_bus_sequence(display->bus, ssd1351_tour, sizeof ssd1351_tour);

    for (unsigned level = 0; level < sizeof widths; level++)
        widths[level] = (uint8_t)(2 * level);
    if (!status)
        status = display->bus->delay_us(display->bus->context, SCROLL_SETTLE_US);
    if (!status)
        status = pp_ssd1351_command(display, PP_SSD1351_GREY_TABLE, widths, sizeof widths);
    return status ? status : pp_ssd1351_command(display, PP_SSD1351_LINEAR_GREYS, NULL, 0);
}

int pp_tour_st7528(const struct pp_st7528 *display)
{
    return pp_st7528_commands(display, st7528_tour, sizeof st7528_tour);
}
