/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "harness/rig/instrument.h"

#include <math.h>
#include <string.h>

#include "decoders/base/units.h"

#define FX2_WIDE_RATE 12e6
#define MOST_BITS 64

G_GNUC_PRINTF(3, 0)
static int keep_log(void *context, int level, const char *format, va_list args)
{
    struct pp_instrument *instrument = context;
    g_autofree char *line = level <= SR_LOG_WARN ? g_strdup_vprintf(format, args) : NULL;

    g_mutex_lock(&instrument->log_mutex);
    if (line && !strstr(instrument->log, line)) {
        g_strlcat(instrument->log, *instrument->log ? " " : "", sizeof instrument->log);
        g_strlcat(instrument->log, line, sizeof instrument->log);
    }
    g_mutex_unlock(&instrument->log_mutex);
    return SR_OK;
}

bool pp_instrument_fault(struct pp_instrument *instrument, GError **error, const char *cause)
{
    const char *log = instrument->log;

    g_mutex_lock(&instrument->log_mutex);
    if (strstr(log, "LIBUSB_ERROR_ACCESS"))
        cause = "no permission to open the analyzer; install 60-panelproof.rules for udev, join "
                "the plugdev group, and plug it in again";
    else if (strstr(log, "irmware"))
        cause = "the analyzer's firmware is missing or could not be loaded; install it (for an "
                "FX2, the package sigrok-firmware-fx2lafw) and plug the analyzer in again";
    else if (strstr(log, "claim"))
        cause = "the analyzer is busy: another program, such as PulseView, has claimed it";
    pp_rig_fault(error, "%s%s%s%s", cause, *log ? " (libsigrok: " : "", log, *log ? ")" : "");
    g_mutex_unlock(&instrument->log_mutex);
    return false;
}

static struct sr_dev_driver *find_driver(struct pp_instrument *instrument, const struct pp_rig *rig,
                                         GError **error)
{
    struct sr_dev_driver **drivers = sr_driver_list(instrument->context);

    for (; drivers && *drivers; drivers++)
        if (!strcmp((*drivers)->name, rig->analyzer.driver) &&
            sr_driver_init(instrument->context, *drivers) == SR_OK)
            return *drivers;
    pp_bad_input(error, "%s: libsigrok has no driver '%s'; 'sigrok-cli -L' lists them", rig->path,
                 rig->analyzer.driver);
    return NULL;
}

static bool find_device(struct pp_instrument *instrument, const struct pp_rig *rig, GError **error)
{
    struct sr_dev_driver *driver = find_driver(instrument, rig, error);
    g_autoptr(GVariant) connection =
        rig->analyzer.connection
            ? g_variant_ref_sink(g_variant_new_string(rig->analyzer.connection))
            : NULL;
    GSList option = {&(struct sr_config){SR_CONF_CONN, connection}, NULL};
    g_autoptr(GSList) devices = driver ? sr_driver_scan(driver, connection ? &option : NULL) : NULL;
    g_autofree char *absent =
        g_strdup_printf("no %s analyzer%s is plugged in", rig->analyzer.driver,
                        connection || rig->analyzer.serial ? " with that conn or serial" : "");
    struct sr_dev_inst *found = NULL;

    for (const GSList *entry = devices; entry; entry = entry->next) {
        if (rig->analyzer.serial &&
            g_strcmp0(rig->analyzer.serial, sr_dev_inst_sernum_get(entry->data)))
            continue;
        if (found)
            return pp_rig_fault(
                error,
                "several %s analyzers are plugged in, so the rig file needs 'conn' or 'serial'",
                rig->analyzer.driver);
        found = entry->data;
    }
    /* A scan lists an FX2 even when its firmware could not be loaded. */
    if (!found || sr_dev_open(found) != SR_OK)
        return pp_instrument_fault(instrument, error,
                                   found ? "the analyzer cannot be opened" : absent);
    instrument->device = found;
    return true;
}

/* Returns the highest bit in use, through `top`. */
static bool choose_channels(struct pp_instrument *instrument, const struct pp_rig *rig,
                            uint32_t wires, bool all_channels, int *top, GError **error)
{
    g_autoptr(GString) names = g_string_new(NULL);

    for (const GSList *entry = sr_dev_inst_channels_get(instrument->device); entry;
         entry = entry->next) {
        struct sr_channel *channel = entry->data;
        bool logic = channel->type == SR_CHANNEL_LOGIC,
             wanted = all_channels && logic && channel->index < MOST_BITS;

        g_string_append_printf(names, "%s%s", names->len ? ", " : "", channel->name);
        PP_FOR_EACH_BIT (wire, wires) {
            const char *probe = pp_rig_wire(rig, (int)wire)->probe;

            if (probe && !g_ascii_strcasecmp(probe, channel->name) &&
                (!logic || channel->index < MOST_BITS)) {
                instrument->channels[wire] = channel;
                wanted = true;
            }
        }
        if (sr_dev_channel_enable(channel, wanted) != SR_OK)
            return pp_instrument_fault(instrument, error,
                                       "the analyzer refuses this choice of channels");
        *top = wanted ? MAX(*top, channel->index) : *top;
    }
    PP_FOR_EACH_BIT (wire, wires)
        if (pp_rig_wire(rig, (int)wire)->probe && !instrument->channels[wire])
            return pp_bad_input(error, "%s: wire '%s': the analyzer has no channel '%s'; it has %s",
                                rig->path, pp_wire_name((int)wire),
                                pp_rig_wire(rig, (int)wire)->probe, names->str);
    return true;
}

/* NULL if the text is not of the key's type. */
static GVariant *parse_option(const struct sr_key_info *key, const char *text)
{
    uint64_t p = 0, q = 1;

    switch (key->datatype) {
    case SR_T_STRING:
        return g_variant_new_string(text);
    case SR_T_BOOL:
        return g_variant_new_boolean(sr_parse_boolstring(text));
    case SR_T_FLOAT:
        return g_variant_parse(G_VARIANT_TYPE_DOUBLE, text, NULL, NULL, NULL);
    case SR_T_INT32:
        return g_variant_parse(G_VARIANT_TYPE_INT32, text, NULL, NULL, NULL);
    case SR_T_UINT64:
        return sr_parse_sizestring(text, &p) == SR_OK ? g_variant_new_uint64(p) : NULL;
    case SR_T_RATIONAL_PERIOD:
    case SR_T_RATIONAL_VOLT:
        return (key->datatype == SR_T_RATIONAL_VOLT ? sr_parse_voltage
                                                    : sr_parse_period)(text, &p, &q) == SR_OK
                   ? g_variant_new("(tt)", p, q)
                   : NULL;
    default:
        return NULL;
    }
}

/* The name is a key, or GROUP.KEY for one of a channel group. */
static bool set_option(struct pp_instrument *instrument, const char *name, const char *text)
{
    const char *dot = strrchr(name, '.');
    const struct sr_key_info *key = sr_key_info_name_get(SR_KEY_CONFIG, dot ? dot + 1 : name);
    g_autofree char *group_name = dot ? g_strndup(name, (size_t)(dot - name)) : NULL;
    const struct sr_channel_group *group = NULL;
    g_autoptr(GVariant) value = key ? parse_option(key, text) : NULL;

    if (value)
        g_variant_take_ref(value);
    for (const GSList *entry = sr_dev_inst_channel_groups_get(instrument->device); entry;
         entry = entry->next)
        if (!g_strcmp0(((const struct sr_channel_group *)entry->data)->name, group_name))
            group = entry->data;
    return value && !dot == !group &&
           sr_config_set(instrument->device, group, key->key, value) == SR_OK;
}

static bool configure(struct pp_instrument *instrument, const struct pp_rig *rig, int top_channel,
                      GError **error)
{
    const GPtrArray *options = rig->analyzer.options;
    double rate = rig->analyzer.rate_hz, threshold = rig->analyzer.threshold_v;

    for (unsigned i = 0; i < options->len; i += 2)
        if (!set_option(instrument, options->pdata[i], options->pdata[i + 1]))
            return pp_bad_input(error,
                                "%s: the analyzer refuses option '%s: %s'; 'sigrok-cli -d %s "
                                "--show' lists its options",
                                rig->path, (const char *)options->pdata[i],
                                (const char *)options->pdata[i + 1], rig->analyzer.driver);
    /* With D8 or above in use an FX2 takes two bytes a sample, and says so only when started. */
    if (!strcmp(rig->analyzer.driver, "fx2lafw") && top_channel > 7)
        rate = MIN(rate, FX2_WIDE_RATE);
    if (rate > 0 && sr_config_set(instrument->device, NULL, SR_CONF_SAMPLERATE,
                                  g_variant_new_uint64((uint64_t)llround(rate))) != SR_OK)
        return pp_bad_input(
            error,
            "%s: the analyzer cannot sample at %s; 'sigrok-cli -d %s --show' lists its rates",
            rig->path, pp_format_rate(rate, "S/s").text, rig->analyzer.driver);
    if (!isnan(threshold) && sr_config_set(instrument->device, NULL, SR_CONF_VOLTAGE_THRESHOLD,
                                           g_variant_new("(dd)", threshold, threshold)) != SR_OK)
        return pp_bad_input(error,
                            "%s: the analyzer cannot set a threshold of %g V; remove threshold_v",
                            rig->path, threshold);
    instrument->rate_hz = rate;
    pp_instrument_read_rate(instrument);
    return true;
}

bool pp_instrument_open(struct pp_instrument *instrument, const struct pp_rig *rig, uint32_t wires,
                        bool all_channels, GError **error)
{
    int top_channel = 0;

    *instrument = (struct pp_instrument){0};
    g_mutex_init(&instrument->log_mutex);
    sr_log_callback_set(keep_log, instrument);
    if (sr_init(&instrument->context) != SR_OK)
        return pp_instrument_fault(instrument, error,
                                   "no analyzer can be reached: libsigrok does not start");
    return find_device(instrument, rig, error) &&
           choose_channels(instrument, rig, wires, all_channels, &top_channel, error) &&
           configure(instrument, rig, top_channel, error);
}

void pp_instrument_close(struct pp_instrument *instrument)
{
    if (instrument->device)
        sr_dev_close(instrument->device);
    if (instrument->context)
        sr_exit(instrument->context);
    sr_log_callback_set_default();
    g_mutex_clear(&instrument->log_mutex);
}

bool pp_instrument_has(const struct pp_instrument *instrument, uint32_t key)
{
    return sr_dev_has_option(instrument->device, (int)key);
}

void pp_instrument_read_rate(struct pp_instrument *instrument)
{
    g_autoptr(GVariant) value = NULL;

    if (sr_config_get(sr_dev_inst_driver_get(instrument->device), instrument->device, NULL,
                      SR_CONF_SAMPLERATE, &value) == SR_OK &&
        g_variant_get_uint64(value))
        instrument->rate_hz = (double)g_variant_get_uint64(value);
}
