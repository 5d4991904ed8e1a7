/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decoders/capture/reader.h"

#include <string.h>

#include "decoders/capture/archive.h"

#define MAX_NAME 256

static void clear_channel(void *channel)
{
    g_free(((struct pp_channel *)channel)->name);
}

static bool reject_unknown(const struct pp_reader *reader, GError **error)
{
    size_t size;
    const char *head = pp_input_head(reader->input, &size);

    if (memmem(head, size, "\nkvdat\0", 7))
        return pp_reader_reject(reader, error,
                                "a KingstVIS project cannot be read; export its channels as CSV");
    if (g_str_has_suffix(pp_input_name(reader->input), ".logicdata"))
        return pp_reader_reject(
            reader, error,
            "a Saleae Logic 1 project cannot be read; export its data as CSV or VCD");
    return pp_reader_reject(reader, error,
                            "%s; the formats read are sigrok .sr, VCD, CSV, Saleae .sal and binary "
                            "export, and DSView .dsl",
                            reader->archive ? "this ZIP archive holds no capture"
                                            : "not a known capture format");
}

static bool recognise(struct pp_reader *reader, GError **error)
{
    const struct pp_format *const archived[] = {&pp_format_sigrok, &pp_format_dsview,
                                                &pp_format_sal, NULL};
    const struct pp_format *const plain[] = {&pp_format_saleae_binary, &pp_format_vcd,
                                             &pp_format_csv, NULL};

    if (g_str_has_prefix(pp_input_head(reader->input, NULL), "PK\3\4") &&
        !(reader->archive = pp_archive_open(reader->input, error)))
        return false;
    for (const struct pp_format *const *format = reader->archive ? archived : plain; *format;
         format++) {
        if ((*format)->recognise(reader)) {
            reader->format = *format;
            return true;
        }
    }
    return reject_unknown(reader, error);
}

struct pp_reader *pp_reader_open(const char *path, GError **error)
{
    struct pp_reader *reader = g_new0(struct pp_reader, 1);

    reader->channels = g_array_new(FALSE, FALSE, sizeof(struct pp_channel));
    g_array_set_clear_func(reader->channels, clear_channel);
    reader->input = pp_input_open(path, error);
    if (reader->input && recognise(reader, error) && reader->format->open(reader, error)) {
        if (reader->channels->len)
            return reader;
        pp_reader_reject(reader, error, "the file names no channel");
    }
    pp_reader_free(reader);
    return NULL;
}

void pp_reader_free(struct pp_reader *reader)
{
    if (!reader)
        return;
    if (reader->state)
        reader->format->free_state(reader->state);
    pp_archive_free(reader->archive);
    pp_input_free(reader->input);
    g_array_unref(reader->channels);
    g_free(reader->provenance);
    g_free(reader);
}

void pp_reader_add_channel(struct pp_reader *reader, const char *name, bool analog, unsigned slot,
                           unsigned bit)
{
    size_t length = strlen(name);
    /* Of a long path through a simulator's scopes, the end matters. */
    struct pp_channel channel = {
        g_strstrip(g_utf8_make_valid(name + length - MIN(length, MAX_NAME), -1)), analog, slot,
        bit};

    g_array_append_val(reader->channels, channel);
}

void pp_reader_set_rate(struct pp_reader *reader, double hertz)
{
    reader->clock.rate_hz = hertz;
    reader->clock.tick_s = hertz > 0 ? 1 / hertz : 0;
    reader->clock.rounding_s = 0;
}

bool pp_reader_reject(const struct pp_reader *reader, GError **error, const char *format, ...)
{
    g_autofree char *cause = NULL;
    va_list args;

    va_start(args, format);
    cause = g_strdup_vprintf(format, args);
    va_end(args);
    return pp_bad_input(error, "%s: %s", pp_input_name(reader->input), cause);
}
