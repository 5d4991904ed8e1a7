/* SPDX-License-Identifier: GPL-3.0-or-later */
/* sigrok session files (.sr), versions 1 and 2. */
#include <string.h>

#include "decoders/base/units.h"
#include "decoders/capture/archive.h"
#include "decoders/capture/reader.h"

#define CHUNK_SIZE ((size_t)4 << 20) /* what sigrok puts in a member */
#define CHUNKS 3
#define MAX_NUMBER 1024

struct session {
    char *logic; /* base name of the logic members, or NULL */
    size_t unit;
};

struct chunk {
    uint8_t *bytes;
    size_t size; /* 0 ends the stream */
};

/* Inflates a run of members on its own thread, while the caller decodes. */
struct inflater {
    struct pp_reader *reader;
    const char *base;
    size_t unit;
    GAsyncQueue *empty, *full;
    int cancelled;
    GError *error;
};

static bool recognise(const struct pp_reader *reader)
{
    return pp_archive_has(reader->archive, "metadata");
}

static const char *setting(GHashTable *settings, const char *key, unsigned number)
{
    char path[64];

    g_snprintf(path, sizeof path, number ? "device 1/%s%u" : "device 1/%s", key, number);
    return g_hash_table_lookup(settings, path);
}

static bool read_metadata(struct pp_reader *reader, GHashTable *settings, GError **error)
{
    struct session *session = reader->state;
    const char *rate = setting(settings, "samplerate", 0), *unit = setting(settings, "unitsize", 0);
    double hertz = 0;
    guint64 bytes = 0;

    if (rate && !pp_parse_rate(rate, &hertz) && !g_str_has_prefix(rate, "0 ") &&
        strcmp(rate, "0") != 0)
        return pp_reader_reject(reader, error, "metadata: cannot read the sample rate '%.40s'",
                                rate);
    pp_reader_set_rate(reader, hertz);
    session->logic = g_strdup(setting(settings, "capturefile", 0));
    if (session->logic &&
        (!unit || !g_ascii_string_to_unsigned(unit, 10, 1, PP_MAX_UNIT, &bytes, NULL)))
        return pp_reader_reject(
            reader, error,
            "metadata: unitsize is '%.20s'; it must be 1 to %d, for at most 64 channels",
            unit ? unit : "", PP_MAX_UNIT);
    session->unit = bytes;
    for (unsigned number = 1; number <= MAX_NUMBER; number++) {
        if (number <= 8 * bytes && setting(settings, "probe", number))
            pp_reader_add_channel(reader, setting(settings, "probe", number), false, 0, number - 1);
        if (setting(settings, "analog", number))
            pp_reader_add_channel(reader, setting(settings, "analog", number), true, number, 0);
    }
    return true;
}

static bool open_session(struct pp_reader *reader, GError **error)
{
    g_autofree char *version = pp_archive_text(reader->archive, "version", error);
    g_autoptr(GHashTable) settings =
        version ? pp_archive_settings(reader->archive, "metadata", error) : NULL;

    if (!settings)
        return false;
    if (strcmp(g_strstrip(version), "1") != 0 && strcmp(version, "2") != 0)
        return pp_reader_reject(reader, error,
                                "sigrok session version '%.20s' is not known; versions 1 and 2 are",
                                version);
    reader->description =
        version[0] == '1' ? "sigrok session, version 1" : "sigrok session, version 2";
    reader->state = g_new0(struct session, 1);
    if (pp_archive_has(reader->archive, "panelproof.json") &&
        !(reader->provenance = pp_archive_text(reader->archive, "panelproof.json", error)))
        return false;
    return read_metadata(reader, settings, error);
}

static void inflate_member(struct inflater *job, const char *name)
{
    g_autoptr(pp_member) member = pp_member_open(job->reader->archive, name, &job->error);

    while (member && !g_atomic_int_get(&job->cancelled)) {
        struct chunk *chunk = g_async_queue_pop(job->empty);
        ssize_t got =
            pp_member_read(member, chunk->bytes, CHUNK_SIZE - CHUNK_SIZE % job->unit, &job->error);

        if (got > 0 && (size_t)got % job->unit)
            pp_reader_reject(job->reader, &job->error,
                             "member '%s' is truncated: it ends inside a sample", name);
        if (got <= 0 || job->error) {
            g_async_queue_push_front(job->empty, chunk);
            return;
        }
        chunk->size = (size_t)got;
        g_async_queue_push(job->full, chunk);
    }
}

static void *inflate_all(void *context)
{
    struct inflater *job = context;
    g_autofree char *prefix = g_strconcat(job->base, "-", NULL);
    unsigned members = pp_archive_count(job->reader->archive, prefix);
    struct chunk *last;

    if (!members)
        inflate_member(job, job->base);
    for (unsigned number = 1; number <= members && !job->error; number++) {
        g_autofree char *name = g_strdup_printf("%s%u", prefix, number);

        inflate_member(job, name);
    }
    last = g_async_queue_pop(job->empty);
    last->size = 0;
    g_async_queue_push(job->full, last);
    return NULL;
}

/* Samples go to `feed`; without one they are the volts of `roles`. */
static bool read_members(struct inflater job, struct pp_feed *feed, uint32_t roles,
                         struct pp_intake *intake, GError **error)
{
    struct chunk chunks[CHUNKS], *chunk;
    GThread *thread;
    bool ok = true;

    job.empty = g_async_queue_new();
    job.full = g_async_queue_new();
    for (chunk = chunks; chunk < chunks + CHUNKS; chunk++) {
        chunk->bytes = g_malloc(CHUNK_SIZE);
        g_async_queue_push(job.empty, chunk);
    }
    thread = g_thread_new("inflate", inflate_all, &job);
    while ((chunk = g_async_queue_pop(job.full))->size) {
        if (feed)
            pp_feed_samples(feed, chunk->bytes, chunk->size / job.unit);
        else
            ok = ok && pp_intake_volts(intake, roles, (const void *)chunk->bytes,
                                       chunk->size / job.unit, error);
        g_atomic_int_set(&job.cancelled, !ok || (feed && feed->stopped));
        g_async_queue_push(job.empty, chunk);
    }
    g_thread_join(thread);
    for (chunk = chunks; chunk < chunks + CHUNKS; chunk++)
        g_free(chunk->bytes);
    g_async_queue_unref(job.empty);
    g_async_queue_unref(job.full);
    if (job.error)
        ok = pp_bad_input(error, "%s", job.error->message);
    g_clear_error(&job.error);
    return ok;
}

static bool read_session(struct pp_reader *reader, const uint32_t *roles, struct pp_intake *intake,
                         GError **error)
{
    const struct session *session = reader->state;
    uint32_t roles_of_bit[8 * PP_MAX_UNIT] = {0}, logic_roles = 0;
    struct pp_feed *feed;

    for (unsigned i = 0; i < reader->channels->len; i++) {
        const struct pp_channel *channel = pp_reader_channel(reader, i);
        g_autofree char *base = g_strdup_printf("analog-1-%u", channel->slot);
        struct inflater job = {.reader = reader, .base = base, .unit = sizeof(float)};

        if (!channel->analog)
            logic_roles |= roles_of_bit[channel->bit] = roles[i];
        else if (roles[i] && !read_members(job, NULL, roles[i], intake, error))
            return false;
    }
    if (!logic_roles)
        return true;
    feed = pp_intake_lane(intake, error);
    if (!feed)
        return false;
    pp_feed_layout(feed, session->unit, roles_of_bit);
    return read_members(
        (struct inflater){.reader = reader, .base = session->logic, .unit = session->unit}, feed, 0,
        intake, error);
}

static void free_session(void *state)
{
    g_free(((struct session *)state)->logic);
    g_free(state);
}

const struct pp_format pp_format_sigrok = {recognise, open_session, read_session, free_session};
