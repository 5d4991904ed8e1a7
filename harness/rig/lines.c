/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "harness/rig/lines.h"

#include <errno.h>

#include "harness/rig/gpio.h"
#include "harness/rig/stop.h"

#define RAIL_SETTLE_S 0.005
#define I2C_WIRES (PP_BIT(PP_SCL) | PP_BIT(PP_SDA))
#define PANEL_INPUTS ((PP_BIT(PP_TARGET_RESET) - 1) & ~PP_BIT(PP_VDD))

struct pp_lines {
    const struct pp_rig *rig;
    struct pp_adapter *adapter;
    struct pp_gpio *gpios[PP_WIRE_COUNT];
};

struct pp_lines *pp_lines_open(const struct pp_rig *rig, bool with_adapter, GError **error)
{
    struct pp_adapter *adapter = with_adapter ? pp_adapter_open(rig, error) : NULL;
    struct pp_lines *lines;

    if (with_adapter && !adapter)
        return NULL;
    lines = g_new0(struct pp_lines, 1);
    lines->rig = rig;
    lines->adapter = adapter;
    if (adapter && rig->adapter.chip == PP_FT232H)
        pp_adapter_open_drain(adapter, pp_lines_pins(lines, I2C_WIRES));
    return lines;
}

void pp_lines_free(struct pp_lines *lines)
{
    if (!lines)
        return;
    pp_adapter_free(lines->adapter);
    for (int wire = 0; wire < PP_WIRE_COUNT; wire++)
        pp_gpio_free(lines->gpios[wire]);
    g_free(lines);
}

struct pp_adapter *pp_lines_adapter(const struct pp_lines *lines)
{
    return lines->adapter;
}

unsigned pp_lines_pins(const struct pp_lines *lines, uint32_t wires)
{
    unsigned pins = 0;

    PP_FOR_EACH_BIT (wire, wires & (PP_BIT(PP_WIRE_COUNT) - 1))
        if (pp_rig_wire(lines->rig, (int)wire)->pin != PP_NO_PIN)
            pins |= 1U << pp_rig_wire(lines->rig, (int)wire)->pin;
    return pins;
}

static bool drive_gpio(struct pp_lines *lines, int wire, bool level, GError **error)
{
    const char *chip = lines->rig->gpio_chip, *hint;
    int line = lines->rig->wires[wire].line;

    if (lines->gpios[wire] ? pp_gpio_set(lines->gpios[wire], level)
                           : !!(lines->gpios[wire] = pp_gpio_request(chip, (unsigned)line, level)))
        return true;
    hint = errno == EBUSY    ? "another program or a kernel driver holds it; see gpioinfo"
           : errno == EACCES ? "install 60-panelproof.rules for udev and join the plugdev group"
           : errno == ENOENT ? "see gpiodetect, or use a spare pin of the adapter"
                             : "see gpioinfo for the chip's lines";
    return pp_rig_fault(error, "cannot drive '%s' on GPIO line %d of %s: %s; %s",
                        pp_wire_name(wire), line, chip, g_strerror(errno), hint);
}

/* GPIO lines are driven even if the adapter has failed: they may be all that can still cut power.
 */
bool pp_lines_drive(struct pp_lines *lines, uint32_t wires, uint32_t levels, GError **error)
{
    bool ok = true;

    levels ^= lines->rig->wires[PP_VDD].active_low ? PP_BIT(PP_VDD) : 0;
    if (lines->adapter) {
        pp_adapter_set(lines->adapter, pp_lines_pins(lines, wires),
                       pp_lines_pins(lines, wires & levels), 0xFFFF);
        ok = pp_adapter_sync(lines->adapter, NULL, error);
    }
    PP_FOR_EACH_BIT (wire, wires & (PP_BIT(PP_WIRE_COUNT) - 1))
        if (pp_rig_wire(lines->rig, (int)wire)->line != PP_NO_PIN)
            ok &= drive_gpio(lines, pp_rig_listed_as(lines->rig, (int)wire), levels & PP_BIT(wire),
                             error);
    return ok;
}

bool pp_lines_release(struct pp_lines *lines, uint32_t wires, GError **error)
{
    PP_FOR_EACH_BIT (wire, wires)
        g_clear_pointer(&lines->gpios[wire], pp_gpio_free);
    if (!lines->adapter)
        return true;
    pp_adapter_set(lines->adapter, pp_lines_pins(lines, wires), 0, 0);
    return pp_adapter_sync(lines->adapter, NULL, error);
}

uint32_t pp_straps_for(enum pp_bus_type bus)
{
    return (bus == PP_SPI3 || bus == PP_6800 ? PP_BIT(PP_BS0) : 0) |
           (pp_bus_is_parallel(bus) ? PP_BIT(PP_BS1) : 0);
}

/* On a serial bus D2 is left open; the other unused inputs are tied low. */
static uint32_t driven_on(enum pp_bus_type bus)
{
    return pp_bus_is_parallel(bus) ? PANEL_INPUTS : PANEL_INPUTS & ~PP_BIT(PP_D0 + 2);
}

static uint32_t resting_levels(enum pp_bus_type bus)
{
    return PP_BIT(PP_CS) | I2C_WIRES | pp_straps_for(bus) |
           (bus == PP_8080 ? PP_BIT(PP_WR) | PP_BIT(PP_RD) : 0);
}

bool pp_lines_power_off(struct pp_lines *lines, enum pp_bus_type bus, GError **error)
{
    bool switched = pp_rig_drives(lines->rig, PP_VDD);
    bool ok = pp_lines_drive(lines, PP_BIT(PP_RES), 0, error);

    ok &= pp_lines_drive(lines, switched ? PANEL_INPUTS : driven_on(bus),
                         switched ? I2C_WIRES : resting_levels(bus), error);
    return pp_lines_drive(lines, PP_BIT(PP_VDD), 0, error) && ok;
}

bool pp_lines_power_on(struct pp_lines *lines, enum pp_bus_type bus, GError **error)
{
    return pp_lines_drive(lines, PP_BIT(PP_VDD), PP_BIT(PP_VDD), error) &&
           pp_sleep(RAIL_SETTLE_S, NULL) &&
           pp_lines_release(lines, PANEL_INPUTS & ~driven_on(bus), error) &&
           pp_lines_drive(lines, driven_on(bus), resting_levels(bus), error) &&
           pp_sleep(RAIL_SETTLE_S / 5, NULL) &&
           pp_lines_drive(lines, PP_BIT(PP_RES), PP_BIT(PP_RES), error);
}
