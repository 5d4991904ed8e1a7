/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "harness/rig/virtual.h"

#include <dlfcn.h>
#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "decoders/base/paths.h"

#define FX2_TOP_RATE 24e6

const char *pp_bench_identity(void)
{
    const char *(*identify)(void) =
        __extension__(const char *(*)(void)) dlsym(RTLD_DEFAULT, "pp_bench_id");

    return identify ? identify() : NULL;
}

/* "D3", "CH3" and "3" are all channel 3. */
static int channel_number(const char *probe)
{
    return probe ? (int)MIN(g_ascii_strtoull(probe + strcspn(probe, G_CSET_DIGITS), NULL, 10), 999)
                 : -1;
}

void pp_rig_fit_to_bench(struct pp_rig *rig)
{
    if (!rig->analyzer.driver)
        return;
    rig->analyzer.connection = NULL;
    if (!strcmp(rig->analyzer.driver, "fx2lafw"))
        return;
    rig->analyzer.driver = "fx2lafw";
    rig->analyzer.rate_hz = FX2_TOP_RATE;
    rig->analyzer.threshold_v = NAN;
    g_ptr_array_set_size(rig->analyzer.options, 0);
    for (struct pp_wire *wire = rig->wires; wire < rig->wires + PP_WIRE_COUNT; wire++) {
        g_autofree char *name = g_strdup_printf("D%d", channel_number(wire->probe));

        wire->probe = wire->probe ? g_string_chunk_insert(rig->strings, name) : NULL;
    }
}

G_GNUC_PRINTF(2, 3)
static void add(GPtrArray *argv, const char *format, ...)
{
    va_list args;

    va_start(args, format);
    g_ptr_array_add(argv, g_strdup_vprintf(format, args));
    va_end(args);
}

static void describe_rig(GPtrArray *argv, const struct pp_rig *rig,
                         const struct pp_datasheet *sheet)
{
    add(argv, "chip=%d", rig->adapter.chip);
    add(argv, "interface=%d", rig->adapter.interface);
    add(argv, "address=%d", sheet->address);
    add(argv, "parallel=%d", sheet->chip == PP_CHIP_SSD1322);
    add(argv, "straps=%d", rig->buses & PP_BIT(PP_6800) ? 3 : rig->buses & PP_BIT(PP_8080) ? 2 : 0);
    add(argv, "inverted-supply=%d", rig->wires[PP_VDD].active_low);
    if (rig->adapter.serial)
        add(argv, "adapter-serial=%s", rig->adapter.serial);
    if (rig->analyzer.serial)
        add(argv, "analyzer-serial=%s", rig->analyzer.serial);
    if (rig->gpio_chip)
        add(argv, "gpio=%s", rig->gpio_chip);
    for (int i = 0; i < PP_WIRE_COUNT; i++) {
        const struct pp_wire *wire = &rig->wires[i];

        if (wire->pin != PP_NO_PIN || wire->line != PP_NO_PIN || wire->probe)
            add(argv, "wire=%s:%d:%d:%d", pp_wire_name(i), wire->pin, wire->line,
                channel_number(wire->probe));
    }
}

bool pp_bench_exec(const struct pp_rig *rig, const struct pp_datasheet *sheet, char *const *faults,
                   char *const *command, GError **error)
{
    g_autoptr(GPtrArray) argv = g_ptr_array_new_with_free_func(g_free);
    g_autofree char *path = g_canonicalize_filename(rig->path, NULL);

    g_ptr_array_add(argv, pp_helper_path("bench"));
    describe_rig(argv, rig, sheet);
    for (; faults && *faults; faults++)
        add(argv, "fault=%s", *faults);
    add(argv, "--");
    for (; *command; command++)
        add(argv, "%s", *command);
    g_ptr_array_add(argv, NULL);
    g_setenv(PP_BENCH_RIG_VARIABLE, path, TRUE);
    fflush(NULL);
    execv(argv->pdata[0], (char **)argv->pdata);
    return pp_rig_fault(error, "%s: cannot start the virtual bench: %s",
                        (const char *)argv->pdata[0], g_strerror(errno));
}
