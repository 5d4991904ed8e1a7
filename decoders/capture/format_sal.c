/* SPDX-License-Identifier: GPL-3.0-or-later */
/*
 * Saleae Logic 2 projects (.sal). Saleae does not document the layout, so every sum that it
 * implies is checked, and versions other than 1 and 2 are refused.
 */
#include <jansson.h>

#include "decoders/base/bytes.h"
#include "decoders/capture/binary.h"

#define TYPE_DIGITAL 100
#define MAX_SAMPLES (UINT64_C(1) << 56)
#define INDEX_ENTRY_SIZE 20

struct track {
    struct pp_binary binary;
    uint64_t version, blocks, next_sample;
    double rate;
    char name[32];
    struct pp_feed *feed;
    uint32_t roles;
    GByteArray *runs;
};

static bool recognise(const struct pp_reader *reader)
{
    return pp_archive_has(reader->archive, "meta.json");
}

static bool open_track(struct track *track, struct pp_reader *reader, unsigned slot, GError **error)
{
    struct pp_binary *binary = &track->binary;

    g_snprintf(track->name, sizeof track->name, "digital-%u.bin", slot);
    *binary = (struct pp_binary){.reader = reader, .part = track->name, .error = error};
    binary->member = pp_member_open(reader->archive, track->name, error);
    if (!binary->member)
        return false;
    if (pp_binary_number(binary, 8) != pp_le("<SALEAE>", 8))
        return pp_binary_reject(binary, "not Saleae data");
    track->version = pp_binary_number(binary, 4);
    if (track->version < 1 || track->version > 2 || pp_binary_number(binary, 4) != TYPE_DIGITAL ||
        pp_binary_number(binary, 1) != 1)
        return pp_binary_reject(
            binary,
            "this version of the format is not known; use File > Export Raw Data in Logic 2");
    track->rate = pp_binary_double(binary);
    pp_binary_number(binary, 8); /* the date, in two parts */
    pp_binary_number(binary, 8);
    if (pp_binary_number(binary, 2) || !(track->rate >= 1 && track->rate < 1e12))
        return pp_binary_reject(
            binary,
            "this variant of the format is not known; use File > Export Raw Data in Logic 2");
    track->blocks = pp_binary_number(binary, 8);
    return !binary->failed;
}

/* The channel number of a digital entry in meta.json, or -1. */
static json_int_t digital_number(const json_t *entry)
{
    const json_t *inner = json_object_get(entry, "channel");
    const json_t *channel = inner ? inner : entry;
    const json_t *number = json_object_get(channel, "deviceChannel");

    if (!number)
        number = json_object_get(channel, "index");
    if (g_strcmp0(json_string_value(json_object_get(channel, "type")), "Digital") ||
        !json_is_integer(number))
        return -1;
    return json_integer_value(number);
}

static void add_channels(struct pp_reader *reader, const json_t *meta)
{
    const json_t *rows = json_object_get(json_object_get(meta, "data"), "rowsSettings");

    for (unsigned slot = 0; slot < 64; slot++) {
        char fallback[32];
        const char *name = NULL;

        g_snprintf(fallback, sizeof fallback, "digital-%u.bin", slot);
        if (!pp_archive_has(reader->archive, fallback))
            continue;
        for (size_t i = 0; i < json_array_size(rows); i++)
            if (digital_number(json_array_get(rows, i)) == slot)
                name = json_string_value(json_object_get(json_array_get(rows, i), "name"));
        g_snprintf(fallback, sizeof fallback, "Channel %u", slot);
        pp_reader_add_channel(reader, name ? name : fallback, false, slot, 0);
    }
}

static bool open_sal(struct pp_reader *reader, GError **error)
{
    g_autofree char *text = pp_archive_text(reader->archive, "meta.json", error);
    g_autofree struct track *track = g_new0(struct track, 1);
    json_error_t cause;
    json_t *meta = text ? json_loads(text, JSON_DECODE_ANY, &cause) : NULL;
    bool ok;

    if (!meta)
        return text &&
               pp_reader_reject(reader, error, "meta.json, line %d: %s", cause.line, cause.text);
    add_channels(reader, meta);
    json_decref(meta);
    reader->description = "Saleae Logic 2 project";
    reader->lane_per_channel = true;
    if (!reader->channels->len)
        return pp_reader_reject(
            reader, error, "it has no digital channel; export analog channels as binary or CSV");
    ok = open_track(track, reader, pp_reader_channel(reader, 0)->slot, error);
    pp_reader_set_rate(reader, ok ? track->rate : 0);
    pp_member_free(track->binary.member);
    return ok;
}

/* A run is its length less one: six bits in the first byte, then seven in each. */
static bool feed_runs(struct track *track, uint64_t sample, uint64_t end, bool level)
{
    const GByteArray *runs = track->runs;

    for (size_t at = 0; at < runs->len; level = !level) {
        uint64_t length = runs->data[at] & 0x3F;

        for (bool more = runs->data[at++] & 0x40; more; more = runs->data[at++] & 0x80) {
            if (at == runs->len || length >= MAX_SAMPLES)
                return false;
            length = length << 7 | (runs->data[at] & 0x7F);
        }
        if (length >= end - sample)
            return false;
        pp_feed_levels(track->feed, (int64_t)sample, level ? track->roles : 0);
        sample += length + 1;
    }
    track->feed->end = (int64_t)end;
    return sample == end;
}

static bool read_block(struct track *track)
{
    struct pp_binary *binary = &track->binary;
    uint64_t first = pp_binary_number(binary, 8), end = pp_binary_number(binary, 8);
    uint64_t level = track->version == 2 ? pp_binary_number(binary, 2) : 0, size;

    for (int skipped = 0; track->version == 1 && skipped < 3; skipped++)
        pp_binary_number(binary, 8);
    size = pp_binary_number(binary, 8);
    if (end < first || end > MAX_SAMPLES || size > (16U << 20) ||
        (track->next_sample && first != track->next_sample))
        return pp_binary_reject(binary, "a block has an impossible place or size");
    g_byte_array_set_size(track->runs, (unsigned)size);
    for (size_t i = 0; i < size && !binary->failed; i++)
        track->runs->data[i] = (uint8_t)pp_binary_number(binary, 1);
    for (uint64_t i = 0, entries = track->version == 1 ? pp_binary_number(binary, 8) : 0;
         i < entries && !binary->failed; i++) {
        pp_binary_number(binary, 8);
        pp_binary_number(binary, 8);
        level |= pp_binary_number(binary, INDEX_ENTRY_SIZE - 16) && !i;
    }
    track->next_sample = end;
    return !binary->failed &&
           (feed_runs(track, first, end, level) ||
            pp_binary_reject(binary, "the runs of a block do not add up to its length"));
}

static bool read_sal(struct pp_reader *reader, const uint32_t *roles, struct pp_intake *intake,
                     GError **error)
{
    g_autoptr(GByteArray) runs = g_byte_array_new();
    bool ok = true;

    for (unsigned i = 0; ok && i < reader->channels->len; i++) {
        g_autofree struct track *track = roles[i] ? g_new0(struct track, 1) : NULL;

        if (!track)
            continue;
        track->roles = roles[i];
        track->runs = runs;
        ok = (track->feed = pp_intake_lane(intake, error)) &&
             open_track(track, reader, pp_reader_channel(reader, i)->slot, error);
        if (ok && track->rate != reader->clock.rate_hz)
            ok = pp_binary_reject(&track->binary, "the channels have different sample rates");
        for (uint64_t block = 0; ok && block < track->blocks; block++)
            ok = read_block(track);
        ok = ok && pp_binary_end(&track->binary);
        pp_member_free(track->binary.member);
    }
    return ok;
}

const struct pp_format pp_format_sal = {recognise, open_sal, read_sal, NULL};
