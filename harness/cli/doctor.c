/* SPDX-License-Identifier: GPL-3.0-or-later */
/* panelproof doctor */
#include <math.h>
#include <stdio.h>

#include "decoders/base/units.h"
#include "harness/cli/cli.h"
#include "harness/judge/rules.h"
#include "harness/rig/inventory.h"
#include "harness/rig/silicon.h"
#include "harness/rig/transport.h"
#include "harness/rig/virtual.h"
#include "harness/rig/wire_check.h"

#define NS(value) (pp_format_duration(1e-9 * (value)).text)

struct visit {
    const struct pp_options *options;
    const struct pp_target *target;
    unsigned problems;
};

/* `visit` is NULL for a line that is no problem. */
G_GNUC_PRINTF(2, 3)
static void say(struct visit *visit, const char *format, ...)
{
    g_autoptr(GString) line = g_string_new(visit ? "PROBLEM  " : "ok       ");
    g_autofree char *text = NULL;
    va_list args;

    va_start(args, format);
    text = g_strdup_vprintf(format, args);
    va_end(args);
    pp_append_plain(line, text);
    puts(line->str);
    if (visit)
        visit->problems++;
}

/* Reports a rig fault and returns true. Bad input stays in `error`. */
static bool note_fault(struct visit *visit, GError **error)
{
    if (!*error || (*error)->code != PP_ERROR_RIG)
        return *error;
    say(visit, "%s", (*error)->message);
    g_clear_error(error);
    return true;
}

static int take_inventory(void)
{
    g_autoptr(GPtrArray) devices = pp_inventory();
    bool found[PP_DEVICE_KINDS] = {0};
    struct visit visit = {0};

    for (unsigned i = 0; i < devices->len; i++) {
        const struct pp_device *device = devices->pdata[i];

        say(device->trouble && device->kind != PP_DEVICE_GPIO ? &visit : NULL, "%s%s%s",
            device->description, device->trouble ? ": " : "",
            device->trouble ? device->trouble : "");
        found[device->kind] = true;
    }
    if (!found[PP_DEVICE_ADAPTER])
        say(&visit, "no FT232H, FT2232H or FT4232H adapter is plugged in");
    if (!found[PP_DEVICE_ANALYZER])
        say(&visit, "no fx2lafw analyzer is plugged in; 'sigrok-cli --scan' finds other kinds");
    puts("To test the wiring, give --rig FILE; add --virtual to try that with no hardware.");
    return visit.problems ? PP_ERROR_RIG : 0;
}

static uint32_t all_wires(const struct pp_rig *rig)
{
    uint32_t wires = 0;

    PP_FOR_EACH_BIT (bus, rig->buses)
        PP_FOR_EACH_BIT (wire, pp_rig_wires_of(rig, bus))
            wires |= PP_BIT(pp_rig_listed_as(rig, (int)wire));
    return wires;
}

static bool test_wires(struct visit *visit, struct pp_lines *lines, struct pp_analyzer *analyzer,
                       GError **error)
{
    const struct pp_rig *rig = visit->target->rig;
    struct pp_wiring_survey survey;
    bool ok = pp_survey_wiring(rig, lines, analyzer, visit->target->sheet->bus, all_wires(rig),
                               &survey, error);

    PP_FOR_EACH_BIT (wire, ok ? survey.tested : 0)
        if (survey.seen[wire] == UINT64_C(1)
                                     << pp_analyzer_instrument(analyzer)->channels[wire]->index)
            say(NULL, "wire '%s' arrives on channel %s", pp_wire_name((int)wire),
                rig->wires[wire].probe);
    for (unsigned i = 0; i < survey.problems->len; i++)
        say(visit, "%s", (const char *)survey.problems->pdata[i]);
    ok = ok && !survey.problems->len;
    g_ptr_array_unref(survey.problems);
    return ok;
}

static void measure_adapter(struct visit *visit, struct pp_lines *lines,
                            struct pp_analyzer *analyzer, GError **error)
{
    const struct pp_rig *rig = visit->target->rig;
    double assumed = rig->adapter.pin_write_ns;
    struct pp_silicon silicon;

    if (!pp_measure_silicon(rig, lines, analyzer, visit->target->sheet->bus,
                            visit->options->confirm, &silicon, error))
        return;
    say(silicon.pin_write_ns < assumed ? visit : NULL,
        "a pin write takes %.1f ns, where the rig file counts on %g ns or more%s",
        silicon.pin_write_ns, assumed,
        silicon.pin_write_ns < assumed       ? "; lower pin_write_ns"
        : silicon.pin_write_ns > 2 * assumed ? "; raise pin_write_ns for faster runs"
                                             : "");
    if (!visit->options->confirm)
        return;
    say(fabs(silicon.clock_ratio - 1) > 0.01 ? visit : NULL,
        "the MPSSE's clock runs at %.4f of the rate that its divisor gives; the bench has 1",
        silicon.clock_ratio);
    say(NULL, "the clock rests for %.0f ns between two shift commands; the bench has 33 ns",
        silicon.command_gap_ns);
    say(NULL, "%d replies wait unread without stalling the adapter, as on the bench",
        PP_MOST_REPLIES);
    say(NULL, "a USB round trip takes %s", pp_format_duration(silicon.round_trip_s).text);
}

static void examine_instruments(struct visit *visit, GError **error)
{
    const struct pp_rig *rig = visit->target->rig;
    g_autoptr(pp_lines) lines = rig->adapter.present ? pp_lines_open(rig, true, error) : NULL;
    g_autoptr(pp_analyzer) analyzer = NULL;

    if (lines)
        say(NULL, "adapter: %s, serial '%s', MPSSE answers", pp_ftdi_name(rig->adapter.chip),
            pp_adapter_serial(pp_lines_adapter(lines)));
    note_fault(visit, error);
    if (rig->analyzer.driver && !*error)
        analyzer = pp_analyzer_open(rig, all_wires(rig),
                                    !g_strcmp0(rig->analyzer.driver, "fx2lafw"), error);
    /* A scan proves nothing; a short capture does. */
    if (analyzer && pp_analyzer_start(analyzer, NULL, error) && pp_analyzer_stop(analyzer, error))
        say(NULL, "analyzer: %s delivers %s",
            sr_dev_inst_model_get(pp_analyzer_instrument(analyzer)->device),
            pp_format_rate(pp_analyzer_instrument(analyzer)->rate_hz, "S/s").text);
    if (note_fault(visit, error) || visit->problems)
        return;
    if (!lines || !analyzer || !rig->analyzer.streaming)
        puts("untested the wires: that takes an adapter, and an analyzer that streams");
    else if (test_wires(visit, lines, analyzer, error))
        measure_adapter(visit, lines, analyzer, error);
    note_fault(visit, error);
}

static void print_provable(const struct pp_datasheet *sheet, const struct pp_resolution *resolution)
{
    for (const struct pp_rule *rule = pp_rules(); rule->id; rule++) {
        const struct pp_limit *limit = &sheet->limits.of[rule->intervals[0]];
        double slack = resolution->period_ns + resolution->skew_ns;
        double fails_below =
            (ceil((limit->min_ns - slack) / resolution->period_ns) - 1) * resolution->period_ns;
        bool analog = rule->intervals[0] == PP_T_R || rule->intervals[0] == PP_T_F ||
                      rule->intervals[0] == PP_T_OH;

        if (!limit->source || !g_str_has_prefix(rule->id, "timing."))
            continue;
        printf("  %-16s ", rule->id);
        if (analog)
            puts("cannot be measured by a logic analyzer");
        else if (isnan(limit->min_ns))
            printf("at most %s: %s\n", NS(limit->max_ns),
                   limit->max_ns >= 3 * slack ? "can be proved" : "too short for this rate");
        else
            printf("at least %s: proved met from %s; %s%s\n", NS(limit->min_ns),
                   NS(pp_provable_ns(resolution, limit->min_ns)),
                   fails_below > 0 ? "proved broken below " : "too short to be proved broken",
                   fails_below > 0 ? NS(fails_below) : "");
    }
}

static void list_provable_limits(const struct visit *visit, GError **error)
{
    const struct pp_rig *rig = visit->target->rig;

    PP_FOR_EACH_BIT (bus, visit->options->bus ? PP_BIT(visit->target->sheet->bus)
                                              : rig->buses & visit->target->sheet->buses) {
        g_autoptr(pp_datasheet) sheet = pp_datasheet_load(
            visit->target->module, pp_bus_info(bus)->name, visit->options->revision, error);
        g_autoptr(pp_analyzer) analyzer =
            sheet && (!rig->adapter.present || pp_rig_can_drive(rig, bus, error)) &&
                    pp_rig_can_probe(rig, bus, error)
                ? pp_analyzer_open(rig, pp_rig_wires_of(rig, bus), false, error)
                : NULL;
        double rate = analyzer ? pp_analyzer_instrument(analyzer)->rate_hz : 0;

        if (!sheet || !(rate > 0))
            return;
        printf("\nOn %s, at %s:\n", pp_bus_info(bus)->name, pp_format_rate(rate, "S/s").text);
        print_provable(sheet, &(struct pp_resolution){1e9 / rate, rig->analyzer.skew_ns,
                                                      rig->analyzer.error_ppm});
    }
}

int pp_cli_doctor(struct pp_options *options, GError **error)
{
    g_auto(pp_target) target = {0};
    struct visit visit = {options, &target, 0};

    if (!options->rig && !options->on_bench && !options->faults && !options->module)
        return take_inventory();
    if (!pp_target_acquire(&target, options, pp_catch_signals(), error))
        return 0;
    if (pp_bench_identity())
        puts(PP_BENCH_NOTICE);
    examine_instruments(&visit, error);
    if (!visit.problems && !*error)
        list_provable_limits(&visit, error);
    pp_obey_signal();
    if (!*error)
        printf("\n%s\n", visit.problems ? "The rig is not ready." : "The rig is ready.");
    return visit.problems ? PP_ERROR_RIG : 0;
}
