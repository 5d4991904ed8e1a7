/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "harness/rig/rig.h"

#include <math.h>
#include <string.h>

#include "decoders/base/units.h"

#define FORMAT 1

static const char *const chips[] = {"FT232H", "FT2232H", "FT4232H", NULL};
static const int synonyms[][2] = {
    {PP_SCLK, PP_D0}, {PP_SDIN, PP_D0 + 1}, {PP_RW, PP_WR}, {PP_E, PP_RD}};

const char *pp_wire_name(int wire)
{
    static const char *const others[] = {"bs0", "bs1", "target_reset"};

    return wire < PP_ROLE_COUNT ? pp_role_name(wire) : others[wire - PP_ROLE_COUNT];
}

const char *pp_ftdi_name(enum pp_ftdi_chip chip)
{
    return chips[chip];
}

static bool is_listed(const struct pp_wire *wire)
{
    return wire->pin != PP_NO_PIN || wire->line != PP_NO_PIN || wire->probe;
}

int pp_rig_listed_as(const struct pp_rig *rig, int wire)
{
    for (size_t i = 0; i < G_N_ELEMENTS(synonyms) && !is_listed(&rig->wires[wire]); i++)
        for (int side = 0; side < 2; side++)
            if (synonyms[i][side] == wire && is_listed(&rig->wires[synonyms[i][!side]]))
                return synonyms[i][!side];
    return wire;
}

const struct pp_wire *pp_rig_wire(const struct pp_rig *rig, int wire)
{
    return &rig->wires[pp_rig_listed_as(rig, wire)];
}

bool pp_rig_drives(const struct pp_rig *rig, int wire)
{
    return pp_rig_wire(rig, wire)->pin != PP_NO_PIN || pp_rig_wire(rig, wire)->line != PP_NO_PIN;
}

uint32_t pp_rig_wires_of(const struct pp_rig *rig, enum pp_bus_type bus)
{
    uint32_t wires = 0;

    PP_FOR_EACH_BIT (wire, pp_bus_info(bus)->required | pp_bus_info(bus)->optional | PP_STRAPS)
        wires |= is_listed(pp_rig_wire(rig, (int)wire)) ? PP_BIT(wire) : 0;
    return wires;
}

bool pp_rig_can_drive(const struct pp_rig *rig, enum pp_bus_type bus, GError **error)
{
    const struct pp_bus_info *info = pp_bus_info(bus);
    int clock = bus == PP_I2C ? PP_SCL : PP_SCLK, data = bus == PP_I2C ? PP_SDA : PP_SDIN;

    if (!rig->adapter.present)
        return pp_bad_input(error, "%s: this rig has no adapter, so it can only record", rig->path);
    if (bus == PP_I2C && rig->adapter.chip != PP_FT232H)
        return pp_bad_input(
            error, "%s: an %s cannot drive i2c, as it has no open-drain outputs; use an FT232H",
            rig->path, chips[rig->adapter.chip]);
    if (pp_bus_is_parallel(bus) && rig->adapter.chip == PP_FT4232H)
        return pp_bad_input(error,
                            "%s: an FT4232H cannot drive %s, as it has only 8 pins an interface; "
                            "use an FT232H or FT2232H",
                            rig->path, info->name);
    PP_FOR_EACH_BIT (wire, (info->required | info->optional) & ~(PP_BIT(PP_RES) | PP_BIT(PP_VDD)))
        if (pp_rig_wire(rig, (int)wire)->pin == PP_NO_PIN)
            return pp_bad_input(error, "%s: to drive %s, wire '%s' needs a pin of the adapter",
                                rig->path, info->name, pp_wire_name((int)wire));
    if (!pp_rig_drives(rig, PP_RES))
        return pp_bad_input(error, "%s: wire 'res' needs a pin of the adapter or a GPIO line",
                            rig->path);
    if (!pp_bus_is_parallel(bus) &&
        (pp_rig_wire(rig, clock)->pin != 0 || pp_rig_wire(rig, data)->pin != 1))
        return pp_bad_input(error,
                            "%s: the MPSSE has its clock on AD0 and its data on AD1, so '%s' and "
                            "'%s' must be there",
                            rig->path, pp_wire_name(clock), pp_wire_name(data));
    for (int wire = 0; bus == PP_I2C && wire < PP_WIRE_COUNT; wire++)
        if (rig->wires[wire].pin == 2)
            return pp_bad_input(
                error, "%s: on i2c, AD2 is joined to AD1 to read SDA, so it cannot drive '%s'",
                rig->path, pp_wire_name(wire));
    return true;
}

bool pp_rig_can_probe(const struct pp_rig *rig, enum pp_bus_type bus, GError **error)
{
    if (!rig->analyzer.driver)
        return pp_bad_input(error, "%s: this rig has no analyzer", rig->path);
    PP_FOR_EACH_BIT (wire, pp_bus_info(bus)->required)
        if (!pp_rig_wire(rig, (int)wire)->probe)
            return pp_bad_input(error, "%s: to capture %s, wire '%s' needs a probe", rig->path,
                                pp_bus_info(bus)->name, pp_wire_name((int)wire));
    return true;
}

static const char *keep(struct pp_rig *rig, const char *text)
{
    return text ? g_string_chunk_insert(rig->strings, text) : NULL;
}

static void read_adapter(struct pp_rig *rig, struct pp_yaml *yaml, pp_node *node)
{
    static const char *const interfaces[] = {"A", "B", "C", "D", NULL};
    pp_node *interface = pp_yaml_get(yaml, node, "interface");

    pp_yaml_expect(yaml, node, "chip", "serial interface pin_write_ns");
    rig->adapter.present = node;
    rig->adapter.chip = pp_yaml_as_choice(yaml, pp_yaml_get(yaml, node, "chip"), chips, 0);
    rig->adapter.serial = keep(rig, pp_yaml_text(yaml, node, "serial", NULL));
    rig->adapter.interface = pp_yaml_as_choice(yaml, interface, interfaces, 0);
    rig->adapter.pin_write_ns = pp_yaml_number(yaml, node, "pin_write_ns", 10, 10000, 80);
    if (rig->adapter.interface > (rig->adapter.chip != PP_FT232H))
        pp_yaml_reject(yaml, interface, "an %s has an MPSSE on %s only", chips[rig->adapter.chip],
                       rig->adapter.chip == PP_FT232H ? "interface A" : "interfaces A and B");
}

static void read_analyzer(struct pp_rig *rig, struct pp_yaml *yaml, pp_node *node)
{
    pp_node *options = pp_yaml_get(yaml, node, "options"),
            *memory = pp_yaml_get(yaml, node, "memory");
    const char *rate;

    pp_yaml_expect(yaml, node, "driver",
                   "samplerate conn serial threshold_v timebase_ppm skew_ns memory options");
    rig->analyzer.driver = keep(rig, pp_yaml_text(yaml, node, "driver", NULL));
    rig->analyzer.connection = keep(rig, pp_yaml_text(yaml, node, "conn", NULL));
    rig->analyzer.serial = keep(rig, pp_yaml_text(yaml, node, "serial", NULL));
    rig->analyzer.threshold_v = pp_yaml_number(yaml, node, "threshold_v", 0, 10, NAN);
    rig->analyzer.error_ppm = pp_yaml_number(yaml, node, "timebase_ppm", 0, 1e5, 100);
    rig->analyzer.skew_ns = pp_yaml_number(yaml, node, "skew_ns", 0, 1e6, 0);
    rate = pp_yaml_text(yaml, node, "samplerate", NULL);
    if (rate && (!pp_parse_rate(rate, &rig->analyzer.rate_hz) || rig->analyzer.rate_hz < 1))
        pp_yaml_reject(yaml, pp_yaml_get(yaml, node, "samplerate"),
                       "'%s' is not a rate such as 24M", rate);
    if (node && !rate && !memory)
        pp_yaml_reject(yaml, node, "'samplerate' is missing");
    pp_yaml_expect(yaml, memory, "arm_s window_s", "");
    rig->analyzer.streaming = !memory;
    rig->analyzer.arm_s = pp_yaml_number(yaml, memory, "arm_s", 0, 60, 0);
    rig->analyzer.window_s = pp_yaml_number(yaml, memory, "window_s", 1e-9, 3600, 0);
    for (size_t i = 0; i < pp_yaml_pairs(yaml, options); i++) {
        g_ptr_array_add(rig->analyzer.options,
                        g_strdup(pp_yaml_as_text(yaml, pp_yaml_key(yaml, options, i), "")));
        g_ptr_array_add(rig->analyzer.options,
                        g_strdup(pp_yaml_as_text(yaml, pp_yaml_value(yaml, options, i), "")));
    }
}

static void read_drive(const struct pp_rig *rig, struct pp_yaml *yaml, pp_node *node,
                       struct pp_wire *wire)
{
    g_autofree char *name = g_ascii_strup(pp_yaml_as_text(yaml, node, ""), -1);
    guint64 line;

    if (g_str_has_prefix(name, "GPIO") &&
        g_ascii_string_to_unsigned(name + 4, 10, 0, 1023, &line, NULL))
        wire->line = (int)line;
    else if (g_regex_match_simple("^[AB][DC][0-7]$", name, 0, 0))
        wire->pin = name[2] - '0' + (name[1] == 'C' ? 8 : 0);
    else if (node)
        pp_yaml_reject(yaml, node,
                       "'%s' is no pin; write AD0 to AD7, AC0 to AC7, or GPIO and a line number",
                       name);
    if (wire->line != PP_NO_PIN && !rig->gpio_chip)
        pp_yaml_reject(yaml, node, "%s needs 'gpio: {chip: /dev/gpiochip0}' in this file", name);
    if (wire->pin != PP_NO_PIN &&
        (!rig->adapter.present || name[0] - 'A' != rig->adapter.interface))
        pp_yaml_reject(yaml, node, "%s needs an adapter with interface %c in this file", name,
                       name[0]);
    if (wire->pin > 7 && rig->adapter.chip == PP_FT4232H)
        pp_yaml_reject(yaml, node, "an FT4232H has no pin %s: it has only 8 pins an interface",
                       name);
}

static void read_wire(struct pp_rig *rig, struct pp_yaml *yaml, pp_node *key, pp_node *node)
{
    const char *names[PP_WIRE_COUNT + 1] = {0};
    struct pp_wire wire = {.pin = PP_NO_PIN, .line = PP_NO_PIN};
    int index;

    for (int i = 0; i < PP_WIRE_COUNT; i++)
        names[i] = pp_wire_name(i);
    index = pp_yaml_as_choice(yaml, key, names, 0);
    pp_yaml_expect(yaml, node, "", index == PP_VDD ? "drive probe active_low" : "drive probe");
    read_drive(rig, yaml, pp_yaml_get(yaml, node, "drive"), &wire);
    wire.probe = keep(rig, pp_yaml_text(yaml, node, "probe", NULL));
    wire.active_low = pp_yaml_flag(yaml, node, "active_low", false);
    if (is_listed(pp_rig_wire(rig, index)))
        pp_yaml_reject(yaml, key, "this pin of the module is already listed, as '%s'",
                       pp_wire_name(pp_rig_listed_as(rig, index)));
    for (const struct pp_wire *other = rig->wires; other < rig->wires + PP_WIRE_COUNT; other++) {
        bool same_drive = (wire.pin != PP_NO_PIN && wire.pin == other->pin) ||
                          (wire.line != PP_NO_PIN && wire.line == other->line);

        if (same_drive ||
            (wire.probe && other->probe && !g_ascii_strcasecmp(wire.probe, other->probe)))
            pp_yaml_reject(yaml, key, "'%s' has the same %s as '%s'", names[index],
                           same_drive ? "drive" : "probe", names[other - rig->wires]);
    }
    rig->wires[index] = wire;
}

static void read_module(struct pp_rig *rig, struct pp_yaml *yaml, pp_node *root)
{
    const char *module = pp_yaml_text(yaml, root, "module", "");
    g_autofree char *folder = g_path_get_dirname(rig->path);
    g_autofree char *beside = g_build_filename(folder, module, NULL);
    g_autoptr(GError) cause = NULL;
    g_autoptr(pp_datasheet) sheet = NULL;
    pp_node *buses = pp_yaml_get(yaml, root, "buses");

    rig->module = keep(rig, *module && !g_path_is_absolute(module) &&
                                    g_file_test(beside, G_FILE_TEST_IS_REGULAR)
                                ? beside
                                : module);
    sheet = pp_yaml_ok(yaml) ? pp_datasheet_load(rig->module, NULL, NULL, &cause) : NULL;
    if (cause)
        pp_yaml_reject(yaml, pp_yaml_get(yaml, root, "module"), "%s", cause->message);
    if (!sheet)
        return;
    rig->buses = buses ? pp_read_buses(yaml, buses) : PP_BIT(sheet->bus);
    if (rig->buses & ~sheet->buses)
        pp_yaml_reject(yaml, buses, "%s does not have all of these buses", sheet->name);
    if (rig->buses & (rig->buses - 1) && !pp_rig_drives(rig, PP_BS0) && !pp_rig_drives(rig, PP_BS1))
        pp_yaml_reject(yaml, buses,
                       "to change buses the rig has to drive the straps; add wires bs0 and bs1, or "
                       "list one bus");
}

struct pp_rig *pp_rig_load(const char *path, GError **error)
{
    g_autoptr(pp_rig) rig = g_new0(struct pp_rig, 1);
    struct pp_yaml *yaml = pp_yaml_open(path, FORMAT);
    pp_node *root = pp_yaml_root(yaml), *gpio = pp_yaml_get(yaml, root, "gpio"),
            *wires = pp_yaml_get(yaml, root, "wires");
    const char *chip = pp_yaml_text(yaml, gpio, "chip", NULL);
    g_autofree char *device = chip ? g_strconcat(*chip == '/' ? "" : "/dev/", chip, NULL) : NULL;

    rig->strings = g_string_chunk_new(512);
    rig->analyzer.options = g_ptr_array_new_with_free_func(g_free);
    rig->path = keep(rig, path);
    for (int wire = 0; wire < PP_WIRE_COUNT; wire++)
        rig->wires[wire].pin = rig->wires[wire].line = PP_NO_PIN;
    pp_yaml_expect(yaml, root, "format name module wires", "buses adapter analyzer gpio");
    pp_yaml_expect(yaml, gpio, "chip", "");
    rig->name = keep(rig, pp_yaml_text(yaml, root, "name", ""));
    rig->gpio_chip = keep(rig, device);
    read_adapter(rig, yaml, pp_yaml_get(yaml, root, "adapter"));
    read_analyzer(rig, yaml, pp_yaml_get(yaml, root, "analyzer"));
    for (size_t i = 0; i < pp_yaml_pairs(yaml, wires); i++)
        read_wire(rig, yaml, pp_yaml_key(yaml, wires, i), pp_yaml_value(yaml, wires, i));
    read_module(rig, yaml, root);
    return pp_yaml_close(yaml, error) ? g_steal_pointer(&rig) : NULL;
}

void pp_rig_free(struct pp_rig *rig)
{
    if (!rig)
        return;
    g_ptr_array_unref(rig->analyzer.options);
    g_string_chunk_free(rig->strings);
    g_free(rig);
}
