/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "harness/rig/gpio.h"

#include <errno.h>
#include <gpiod.h>

#define CONSUMER "panelproof"

struct pp_gpio {
    struct gpiod_chip *chip;
    unsigned offset;
#if PP_GPIOD_MAJOR >= 2
    struct gpiod_line_request *request;
#else
    struct gpiod_line *line;
#endif
};

#if PP_GPIOD_MAJOR >= 2
static enum gpiod_line_value value_of(bool level)
{
    return level ? GPIOD_LINE_VALUE_ACTIVE : GPIOD_LINE_VALUE_INACTIVE;
}

static bool take_line(struct pp_gpio *gpio, bool level)
{
    struct gpiod_line_settings *settings = gpiod_line_settings_new();
    struct gpiod_line_config *lines = gpiod_line_config_new();
    struct gpiod_request_config *request = gpiod_request_config_new();

    if (settings && lines && request &&
        !gpiod_line_settings_set_direction(settings, GPIOD_LINE_DIRECTION_OUTPUT) &&
        !gpiod_line_settings_set_output_value(settings, value_of(level)) &&
        !gpiod_line_config_add_line_settings(lines, &gpio->offset, 1, settings)) {
        gpiod_request_config_set_consumer(request, CONSUMER);
        gpio->request = gpiod_chip_request_lines(gpio->chip, request, lines);
    }
    gpiod_request_config_free(request);
    gpiod_line_config_free(lines);
    gpiod_line_settings_free(settings);
    return gpio->request;
}

static void release_line(struct pp_gpio *gpio)
{
    gpiod_line_request_release(gpio->request);
}

bool pp_gpio_set(struct pp_gpio *gpio, bool level)
{
    return !gpiod_line_request_set_value(gpio->request, gpio->offset, value_of(level));
}
#else
static bool take_line(struct pp_gpio *gpio, bool level)
{
    gpio->line = gpiod_chip_get_line(gpio->chip, gpio->offset);
    return gpio->line && !gpiod_line_request_output(gpio->line, CONSUMER, level);
}

static void release_line(struct pp_gpio *gpio)
{
    if (gpio->line)
        gpiod_line_release(gpio->line);
}

bool pp_gpio_set(struct pp_gpio *gpio, bool level)
{
    return !gpiod_line_set_value(gpio->line, level);
}
#endif

struct pp_gpio *pp_gpio_request(const char *chip, unsigned line, bool level)
{
    struct pp_gpio *gpio = g_new0(struct pp_gpio, 1);
    int cause;

    gpio->offset = line;
    gpio->chip = gpiod_chip_open(chip);
    if (gpio->chip && take_line(gpio, level))
        return gpio;
    cause = errno;
    pp_gpio_free(gpio);
    errno = cause;
    return NULL;
}

void pp_gpio_free(struct pp_gpio *gpio)
{
    if (gpio && gpio->chip) {
        release_line(gpio);
        gpiod_chip_close(gpio->chip);
    }
    g_free(gpio);
}
