/* SPDX-License-Identifier: GPL-3.0-or-later */
/* second-opinion BUS: decodes standard input with libsigrokdecode's stock decoders. */
#include <libsigrokdecode/libsigrokdecode.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "decoders/base/signals.h"
#include "harness/judge/second_opinion.h"

#define BLOCK_SAMPLES 65536

enum { SPI_MISO, SPI_MOSI };
enum { I2C_FIRST_BYTE_CLASS = 6, I2C_LAST_BYTE_CLASS = 9 };

struct listener {
    enum pp_bus_type bus;
    unsigned mode; /* D/C, which on 4-wire SPI is decoded as MISO */
};

static void take_annotation(struct srd_proto_data *data, void *context)
{
    const struct srd_proto_data_annotation *note = data->data;
    struct listener *listener = context;
    const char *shortest = note->ann_text[g_strv_length(note->ann_text) - 1];
    bool is_word = note->ann_class == SPI_MOSI;
    guint64 value;

    if (!g_ascii_string_to_unsigned(shortest, 16, 0, 0x1FF, &value, NULL))
        return;
    if (listener->bus == PP_I2C)
        is_word = note->ann_class >= I2C_FIRST_BYTE_CLASS && note->ann_class <= I2C_LAST_BYTE_CLASS;
    else if (pp_bus_is_parallel(listener->bus))
        is_word = note->ann_class == 0;
    else if (note->ann_class == SPI_MISO)
        listener->mode = value & 1;
    if (is_word)
        printf("%03X\n", listener->mode << 8 | (unsigned)value);
}

static void put(GHashTable *table, const char *key, GVariant *value)
{
    g_hash_table_insert(table, g_strdup(key), g_variant_ref_sink(value));
}

static const char *configure(enum pp_bus_type bus, GHashTable *options, GHashTable *channels)
{
    if (bus == PP_I2C) {
        put(options, "address_format", g_variant_new_string("unshifted"));
        put(channels, "scl", g_variant_new_int32(PP_SCL));
        put(channels, "sda", g_variant_new_int32(PP_SDA));
        return "i2c";
    }
    if (pp_bus_is_parallel(bus)) {
        put(channels, "clk", g_variant_new_int32(PP_LATCH_CHANNEL));
        for (int role = PP_D0; role <= PP_D7; role++)
            put(channels, pp_role_name(role), g_variant_new_int32(role));
        return "parallel";
    }
    put(options, "wordsize", g_variant_new_int64(pp_bus_info(bus)->clocks_per_word));
    put(channels, "clk", g_variant_new_int32(PP_SCLK));
    put(channels, "mosi", g_variant_new_int32(PP_SDIN));
    put(channels, "cs", g_variant_new_int32(PP_CS));
    if (bus == PP_SPI4)
        put(channels, "miso", g_variant_new_int32(PP_DC));
    return "spi";
}

static bool decode(struct listener *listener)
{
    GHashTable *options = g_hash_table_new(g_str_hash, g_str_equal),
               *channels = g_hash_table_new(g_str_hash, g_str_equal);
    const char *id = configure(listener->bus, options, channels);
    uint32_t *samples = g_new(uint32_t, BLOCK_SAMPLES);
    struct srd_decoder_inst *instance;
    struct srd_session *session;
    size_t count;

    if (srd_init(NULL) || srd_decoder_load(id) || srd_session_new(&session))
        return false;
    instance = srd_inst_new(session, id, options);
    if (!instance || srd_inst_channel_set_all(instance, channels) ||
        srd_session_metadata_set(session, SRD_CONF_SAMPLERATE, g_variant_new_uint64(1000000)) ||
        srd_pd_output_callback_add(session, SRD_OUTPUT_ANN, take_annotation, listener) ||
        srd_session_start(session))
        return false;
    for (uint64_t first = 0; (count = fread(samples, sizeof *samples, BLOCK_SAMPLES, stdin));
         first += count)
        if (srd_session_send(session, first, first + count, (const uint8_t *)samples,
                             count * sizeof *samples, sizeof *samples))
            return false;
    return !fflush(stdout);
}

int main(int argc, char **argv)
{
    int bus = argc == 2 ? pp_bus_by_name(argv[1]) : -1;
    struct listener listener = {.bus = bus};

    /* Another Python that comes first on PATH would lend the embedded one its library. */
    g_setenv("PATH", "/usr/bin:/bin", TRUE);
    /* Shutting Python down is what the parallel decoder makes fatal, so just leave. */
    _exit(bus < 0 || !decode(&listener));
}
