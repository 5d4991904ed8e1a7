/* SPDX-License-Identifier: GPL-3.0-or-later */
/* DSView session files (.dsl): one bit a sample, a run of members for each channel. */
#include <string.h>

#include "decoders/base/bytes.h"
#include "decoders/base/units.h"
#include "decoders/capture/archive.h"
#include "decoders/capture/reader.h"

#define MAX_PROBES 64
#define STEP 65536

struct plane {
    unsigned slot, next_block;
    uint32_t roles;
    struct pp_member *member;
    uint8_t bytes[STEP];
};

static bool recognise(const struct pp_reader *reader)
{
    return pp_archive_has(reader->archive, "header");
}

static void add_channels(struct pp_reader *reader, GHashTable *settings)
{
    unsigned slot = 0;

    /* Names are paired with the folders that exist, in order, since writers number them apart. */
    for (unsigned probe = 0; probe < MAX_PROBES; probe++) {
        char text[32];
        const char *name;

        g_snprintf(text, sizeof text, "header/probe%u", probe);
        name = g_hash_table_lookup(settings, text);
        for (; name && slot < MAX_PROBES; slot++) {
            g_snprintf(text, sizeof text, "L-%u/0", slot);
            if (pp_archive_has(reader->archive, text)) {
                pp_reader_add_channel(reader, name, false, slot++, 0);
                break;
            }
        }
    }
}

static bool open_dsl(struct pp_reader *reader, GError **error)
{
    g_autoptr(GHashTable) settings = pp_archive_settings(reader->archive, "header", error);
    const char *mode, *rate, *samples;
    double hertz;

    if (!settings)
        return false;
    mode = g_hash_table_lookup(settings, "header/device mode");
    rate = g_hash_table_lookup(settings, "header/samplerate");
    samples = g_hash_table_lookup(settings, "header/total samples");
    reader->description = "DSView session";
    reader->state = g_new0(guint64, 1);
    if ((mode && strcmp(mode, "0") != 0) || pp_archive_has(reader->archive, "data"))
        return pp_reader_reject(
            reader, error,
            "an oscilloscope or early DSView session cannot be read; export it as CSV");
    if (!rate || !pp_parse_rate(rate, &hertz))
        return pp_reader_reject(reader, error, "header: 'samplerate' is missing or is no rate");
    if (!samples ||
        !g_ascii_string_to_unsigned(samples, 10, 1, G_MAXINT64 / 2, reader->state, NULL))
        return pp_reader_reject(reader, error, "header: 'total samples' is missing or is no count");
    pp_reader_set_rate(reader, hertz);
    add_channels(reader, settings);
    return true;
}

static bool fill(struct pp_reader *reader, struct plane *plane, size_t size, GError **error)
{
    for (size_t have = 0; have < size;) {
        ssize_t got = plane->member
                          ? pp_member_read(plane->member, plane->bytes + have, size - have, error)
                          : 0;
        char name[32];

        if (got < 0)
            return false;
        have += (size_t)got;
        if (got)
            continue;
        g_snprintf(name, sizeof name, "L-%u/%u", plane->slot, plane->next_block++);
        pp_member_free(plane->member);
        plane->member = pp_member_open(reader->archive, name, error);
        if (!plane->member)
            return false;
    }
    return true;
}

static void feed_word(struct pp_feed *feed, const struct plane *planes, unsigned count,
                      size_t offset, int64_t tick, int64_t end)
{
    uint64_t words[32], changes = !tick;

    for (unsigned i = 0; i < count; i++) {
        words[i] = pp_le(planes[i].bytes + offset, 8);
        changes |= pp_plane_changes(words[i], feed->levels & planes[i].roles);
    }
    PP_FOR_EACH_BIT (at,
                     end - tick < 64 ? changes & ((UINT64_C(1) << (end - tick)) - 1) : changes) {
        uint32_t levels = 0;

        for (unsigned i = 0; i < count; i++)
            levels |= planes[i].roles & -(uint32_t)(words[i] >> at & 1);
        pp_feed_levels(feed, tick + (int64_t)at, levels);
    }
}

static bool read_dsl(struct pp_reader *reader, const uint32_t *roles, struct pp_intake *intake,
                     GError **error)
{
    g_autofree struct plane *planes = g_new0(struct plane, 32);
    struct pp_feed *feed = pp_intake_lane(intake, error);
    int64_t end = *(const int64_t *)reader->state;
    unsigned count = 0;
    bool ok = feed;

    for (unsigned i = 0; i < reader->channels->len && count < 32; i++) {
        planes[count].slot = pp_reader_channel(reader, i)->slot;
        planes[count].roles = roles[i];
        count += roles[i] != 0;
    }
    for (int64_t tick = 0; ok && count && tick < end && !feed->stopped; tick += INT64_C(8) * STEP) {
        size_t size = (size_t)MIN(STEP, (end - tick + 7) / 8);

        for (unsigned i = 0; ok && i < count; i++)
            ok = fill(reader, &planes[i], size, error);
        for (size_t offset = 0; ok && offset < size; offset += 8)
            feed_word(feed, planes, count, offset, tick + 8 * (int64_t)offset, end);
    }
    if (ok)
        feed->end = end;
    for (unsigned i = 0; i < count; i++)
        pp_member_free(planes[i].member);
    return ok;
}

const struct pp_format pp_format_dsview = {recognise, open_dsl, read_dsl, g_free};
