/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "harness/rig/wire_check.h"

#include "harness/rig/stop.h"

#define RAIL_S 0.005
#define SLOWEST_DISCHARGE_S 1.0

struct tester {
    const struct pp_rig *rig;
    struct pp_lines *lines;
    struct pp_analyzer *analyzer;
    struct pp_wiring_survey *survey;
    uint64_t levels;     /* at the latest look */
    uint64_t resting;    /* with every wire high */
    unsigned stuck_pins; /* of the adapter: they do not read back what they drive */
    GError **error;
};

static uint64_t probe_of(const struct tester *tester, int wire)
{
    const struct sr_channel *channel = pp_analyzer_instrument(tester->analyzer)->channels[wire];

    return channel && channel->type == SR_CHANNEL_LOGIC ? UINT64_C(1) << channel->index : 0;
}

static uint64_t probes_of(const struct tester *tester, uint32_t wires)
{
    uint64_t probes = 0;

    PP_FOR_EACH_BIT (wire, wires)
        probes |= probe_of(tester, (int)wire);
    return probes;
}

static bool look(struct tester *tester)
{
    struct pp_progress progress;
    bool ok = pp_analyzer_catch_up(tester->analyzer, &progress, tester->error);

    tester->levels = progress.levels;
    return ok;
}

static bool drive_and_look(struct tester *tester, uint32_t wires, uint32_t levels)
{
    struct pp_adapter *adapter = pp_lines_adapter(tester->lines);
    uint8_t ports[2];

    if (!pp_lines_drive(tester->lines, wires, levels, tester->error) || !look(tester))
        return false;
    pp_adapter_sense_pins(adapter);
    if (!pp_adapter_sync(adapter, ports, tester->error))
        return false;
    tester->stuck_pins |=
        ((ports[0] | (unsigned)ports[1] << 8) ^ pp_lines_pins(tester->lines, wires & levels)) &
        pp_lines_pins(tester->lines, wires);
    return true;
}

/* The rail takes a while to fall after an earlier run. I2C's pull-ups rise with it. */
static bool test_supply(struct tester *tester)
{
    double deadline = pp_now() + SLOWEST_DISCHARGE_S;
    uint64_t off;

    do {
        if (!look(tester))
            return false;
    } while (tester->survey->tested & PP_BIT(PP_VDD) && tester->levels & probe_of(tester, PP_VDD) &&
             pp_now() < deadline);
    off = tester->levels;
    if (!pp_lines_drive(tester->lines, PP_BIT(PP_VDD), PP_BIT(PP_VDD), tester->error) ||
        !pp_sleep(RAIL_S, NULL) || !look(tester))
        return false;
    tester->survey->seen[PP_VDD] =
        (off ^ tester->levels) & ~probes_of(tester, PP_BIT(PP_SCL) | PP_BIT(PP_SDA));
    return true;
}

/* Where wires touch, low wins; so each goes low in turn, among others that are high. */
static bool test_signals(struct tester *tester, uint32_t signals)
{
    uint32_t data_bus = pp_lines_pins(tester->lines, PP_BIT(PP_D7)) ? signals & PP_DATA_BUS : 0;
    uint64_t background;

    if (!pp_lines_drive(tester->lines, PP_BIT(PP_CS), PP_BIT(PP_CS), tester->error) ||
        !pp_lines_drive(tester->lines, signals & ~PP_BIT(PP_RES), signals, tester->error) ||
        !drive_and_look(tester, signals, signals))
        return false;
    tester->resting = tester->levels;
    if (!drive_and_look(tester, PP_BIT(PP_RES), 0))
        return false;
    background = tester->levels;
    tester->survey->seen[PP_RES] = background ^ tester->resting;
    PP_FOR_EACH_BIT (wire, signals & tester->survey->tested & ~PP_BIT(PP_RES)) {
        /* A selected panel may take the other levels for a read, and drive the data bus. */
        uint32_t released = wire == PP_CS ? data_bus : 0;

        if (!pp_lines_release(tester->lines, released, tester->error) ||
            !drive_and_look(tester, PP_BIT(wire), 0))
            return false;
        tester->survey->seen[wire] = (tester->levels ^ background) & ~probes_of(tester, released);
        if (!pp_lines_drive(tester->lines, PP_BIT(wire), signals, tester->error) ||
            !pp_lines_drive(tester->lines, released, signals, tester->error))
            return false;
    }
    return true;
}

static const char *channel_name(const struct tester *tester, uint64_t bits)
{
    for (const GSList *entry =
             sr_dev_inst_channels_get(pp_analyzer_instrument(tester->analyzer)->device);
         entry; entry = entry->next)
        if (((const struct sr_channel *)entry->data)->index == __builtin_ctzll(bits))
            return ((const struct sr_channel *)entry->data)->name;
    return "another channel";
}

static char *explain_silence(const struct tester *tester, int wire)
{
    const struct pp_wire *wiring = pp_rig_wire(tester->rig, wire);
    const char *level = tester->resting & probe_of(tester, wire) ? "high" : "low";

    if (wiring->pin == PP_NO_PIN || wire == PP_VDD)
        return g_strdup_printf("wire '%s' is open or stuck: channel %s stays %s",
                               pp_wire_name(wire), wiring->probe, level);
    if (tester->stuck_pins >> wiring->pin & 1)
        return g_strdup_printf(
            "wire '%s' is stuck %s: neither its pin nor channel %s moves; look for a short%s",
            pp_wire_name(wire), level, wiring->probe,
            wire == PP_SCL || wire == PP_SDA ? " or a missing pull-up" : "");
    return g_strdup_printf("wire '%s' is open: its pin moves, but channel %s stays %s",
                           pp_wire_name(wire), wiring->probe, level);
}

/* Returns the wires that the problem accounts for. */
static uint32_t diagnose(const struct tester *tester, int wire)
{
    const struct pp_wiring_survey *survey = tester->survey;
    uint64_t seen = survey->seen[wire], own = probe_of(tester, wire);

    PP_FOR_EACH_BIT (other, survey->tested & ~PP_BIT(wire)) {
        bool reaches_other = seen & probe_of(tester, (int)other),
             is_reached = survey->seen[other] & own;
        bool shorted = (reaches_other && seen & own) ||
                       (is_reached && survey->seen[other] & probe_of(tester, (int)other));

        if (shorted || (reaches_other && is_reached)) {
            g_ptr_array_add(survey->problems,
                            g_strdup_printf("wires '%s' and '%s' are %s", pp_wire_name(wire),
                                            pp_wire_name((int)other),
                                            shorted ? "shorted together" : "swapped"));
            return PP_BIT(wire) | PP_BIT(other);
        }
    }
    if (seen && !(seen & own))
        g_ptr_array_add(survey->problems,
                        g_strdup_printf("wire '%s' arrives on channel %s, and not on %s",
                                        pp_wire_name(wire), channel_name(tester, seen),
                                        pp_rig_wire(tester->rig, wire)->probe));
    else if (!seen)
        g_ptr_array_add(survey->problems, explain_silence(tester, wire));
    return PP_BIT(wire);
}

bool pp_survey_wiring(const struct pp_rig *rig, struct pp_lines *lines,
                      struct pp_analyzer *analyzer, enum pp_bus_type bus, uint32_t wires,
                      struct pp_wiring_survey *survey, GError **error)
{
    struct tester tester = {
        .rig = rig, .lines = lines, .analyzer = analyzer, .survey = survey, .error = error};
    uint32_t signals = 0, explained = 0;
    bool ok;

    *survey = (struct pp_wiring_survey){.problems = g_ptr_array_new_with_free_func(g_free)};
    PP_FOR_EACH_BIT (wire, wires) {
        signals |= pp_rig_drives(rig, (int)wire) && wire != PP_VDD ? PP_BIT(wire) : 0;
        survey->tested |=
            pp_rig_drives(rig, (int)wire) && probe_of(&tester, (int)wire) ? PP_BIT(wire) : 0;
    }
    ok = pp_lines_power_off(lines, bus, error) && pp_analyzer_start(analyzer, NULL, error) &&
         test_supply(&tester);
    tester.resting = tester.levels;
    /* Signals are not driven into a panel whose supply has not come. */
    if (survey->tested & PP_BIT(PP_VDD) && !survey->seen[PP_VDD] &&
        !(tester.levels & probe_of(&tester, PP_VDD)))
        survey->tested = PP_BIT(PP_VDD);
    else
        ok = ok && test_signals(&tester, signals);
    ok = pp_lines_power_off(lines, bus, error) && ok;
    ok = pp_analyzer_stop(analyzer, error) && ok;
    PP_FOR_EACH_BIT (wire, ok ? survey->tested : 0)
        explained |= explained & PP_BIT(wire) ? 0 : diagnose(&tester, (int)wire);
    return ok;
}
