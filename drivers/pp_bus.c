/* SPDX-License-Identifier: MIT */
#include "pp_bus.h"

int pp_bus_command(const struct pp_bus *bus, uint8_t opcode, const uint8_t *args, size_t count)
{
    int status = bus->write(bus->context, PP_BUS_COMMAND, &opcode, 1);

    return status || !count ? status : bus->write(bus->context, PP_BUS_DATA, args, count);
}

int pp_bus_sequence(const struct pp_bus *bus, const uint8_t *table, size_t size)
{
    int status = 0;

    for (size_t at = 0; !status && at < size; at += 2U + table[at + 1]) {
        if (size - at < 2 || size - at - 2 < table[at + 1])
            return PP_ERR_ARGUMENT;
        status = pp_bus_command(bus, table[at], table + at + 2, table[at + 1]);
    }
    return status;
}

int pp_bus_zeros(const struct pp_bus *bus, uint32_t count)
{
    static const uint8_t zeros[PP_BUS_CHUNK] = {0};
    int status = 0;

    while (!status && count) {
        uint32_t part = count < PP_BUS_CHUNK ? count : PP_BUS_CHUNK;

        status = bus->write(bus->context, PP_BUS_DATA, zeros, part);
        count -= part;
    }
    return status;
}

int pp_bus_pulse_reset(const struct pp_bus *bus, uint32_t before_us, uint32_t low_us,
                       uint32_t after_us)
{
    int status = bus->delay_us(bus->context, before_us);

    if (!status)
        status = bus->reset(bus->context, true);
    if (!status)
        status = bus->delay_us(bus->context, low_us);
    if (!status)
        status = bus->reset(bus->context, false);
    return status ? status : bus->delay_us(bus->context, after_us);
}

bool pp_area_fits(const struct pp_area *area, unsigned width, unsigned height)
{
    return area->width && area->height && (unsigned)area->x + area->width <= width &&
           (unsigned)area->y + area->height <= height;
}
