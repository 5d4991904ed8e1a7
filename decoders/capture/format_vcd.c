/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Value change dumps (IEEE 1364), from analyzers and from simulators: the header. */
#include <stdlib.h>
#include <string.h>

#include "decoders/base/units.h"
#include "decoders/capture/vcd.h"

#define MAX_DEPTH 256
#define MAX_SECTION 4096

struct header {
    GString *scope, *words;
    size_t scope_lengths[MAX_DEPTH];
    unsigned depth;
    double timescale;
    bool declare; /* false when the header is only being passed again */
};

static bool recognise(const struct pp_reader *reader)
{
    return g_regex_match_simple(
        "^\\s*\\$(date|version|timescale|scope|var|comment|enddefinitions)\\s",
        pp_input_head(reader->input, NULL), G_REGEX_CASELESS | G_REGEX_MULTILINE | G_REGEX_RAW, 0);
}

bool pp_vcd_is(const struct pp_vcd *vcd, const char *keyword)
{
    return vcd->length == strlen(keyword) && !g_ascii_strncasecmp(vcd->token, keyword, vcd->length);
}

bool pp_vcd_section(struct pp_vcd *vcd, GString *words, GError **error)
{
    while (pp_vcd_next(vcd, error)) {
        if (pp_vcd_is(vcd, "$end"))
            return true;
        if (words && words->len < MAX_SECTION)
            g_string_append_printf(words, "%s%.*s", words->len ? " " : "",
                                   (int)MIN(vcd->length, MAX_SECTION), vcd->token);
    }
    return pp_reader_reject(vcd->reader, error, "the file is truncated: a section has no $end");
}

static void add_bits(struct pp_vcd *vcd, const char *path, unsigned width, unsigned slot)
{
    const char *range = strrchr(path, '[');
    const char *colon = range ? strchr(range, ':') : NULL;
    int left = colon ? (int)CLAMP(strtol(range + 1, NULL, 10), -9999, 9999) : (int)width - 1;
    int right = colon ? (int)CLAMP(strtol(colon + 1, NULL, 10), -9999, 9999) : 0;
    int stem = (int)(colon ? (size_t)(range - path) : strlen(path));

    if (width == 1) {
        g_autofree char *name = g_strndup(path, left == 0 ? (size_t)stem : strlen(path));

        pp_reader_add_channel(vcd->reader, name, false, slot, 0);
    }
    for (unsigned bit = 0; width > 1 && width <= PP_VCD_WIDEST && bit < width; bit++) {
        g_autofree char *name = g_strdup_printf("%.*s[%d]", stem, path,
                                                left > right ? right + (int)bit : right - (int)bit);

        pp_reader_add_channel(vcd->reader, name, false, slot, bit);
    }
}

static bool declare_variable(struct pp_vcd *vcd, const struct header *header, GError **error)
{
    static const char *const no_levels[] = {"real",  "realtime",  "shortreal", "string",
                                            "event", "parameter", NULL};
    g_auto(GStrv) parts = g_strsplit(header->words->str, " ", 4);
    g_autofree char *path = NULL;
    g_autofree char *type = NULL;
    guint64 width;
    unsigned slot;
    char *range;

    if (g_strv_length(parts) < 4 ||
        !g_ascii_string_to_unsigned(parts[1], 10, 0, G_MAXINT, &width, NULL))
        return pp_input_reject(vcd->reader->input, vcd->token, error,
                               "a $var needs a type, a width, an identifier and a name");
    if (vcd->reader->channels->len >= PP_MAX_CHANNELS ||
        g_hash_table_size(vcd->slots) >= PP_MAX_CHANNELS)
        return pp_input_reject(vcd->reader->input, vcd->token, error,
                               "more than the limit of %u signals; dump only the display's",
                               PP_MAX_CHANNELS);
    slot = GPOINTER_TO_UINT(g_hash_table_lookup(vcd->slots, parts[2]));
    if (!slot) {
        slot = g_hash_table_size(vcd->slots) + 1;
        g_hash_table_insert(vcd->slots, g_strdup(parts[2]), GUINT_TO_POINTER(slot));
    }
    range = strstr(parts[3], " [");
    if (range)
        memmove(range, range + 1, strlen(range));
    path = g_strconcat(header->scope->str, parts[3], NULL);
    type = g_ascii_strdown(parts[0], -1);
    if (!g_strv_contains(no_levels, type))
        add_bits(vcd, path, (unsigned)width, slot - 1);
    return true;
}

static bool take_section(struct pp_vcd *vcd, struct header *header, const char *keyword,
                         GError **error)
{
    const char *words = header->words->str;
    const char *rate = strstr(words, " channels at ");

    if (!strcmp(keyword, "$var"))
        return declare_variable(vcd, header, error);
    if (!strcmp(keyword, "$scope")) {
        if (header->depth == MAX_DEPTH)
            return pp_input_reject(vcd->reader->input, vcd->token, error,
                                   "scopes nest deeper than the limit of %d", MAX_DEPTH);
        header->scope_lengths[header->depth++] = header->scope->len;
        g_string_append_printf(header->scope, "%.64s.",
                               strchr(words, ' ') ? strchr(words, ' ') + 1 : words);
    } else if (!strcmp(keyword, "$upscope") && header->depth) {
        g_string_truncate(header->scope, header->scope_lengths[--header->depth]);
    } else if (!strcmp(keyword, "$timescale") &&
               (!pp_parse_duration(words, &header->timescale) || header->timescale < 1e-18)) {
        return pp_input_reject(vcd->reader->input, vcd->token, error,
                               "cannot read the timescale '%.40s'", words);
    } else if (!strcmp(keyword, "$comment") && rate &&
               !pp_parse_rate(rate + strlen(" channels at "), &vcd->reader->clock.rate_hz)) {
        vcd->reader->clock.rate_hz = 0;
    }
    return true;
}

static bool read_header(struct pp_vcd *vcd, struct header *header, GError **error)
{
    pp_input_rewind(vcd->reader->input);
    vcd->text = (struct pp_text){0};
    while (pp_vcd_next(vcd, error)) {
        g_autofree char *keyword =
            vcd->token[0] == '$' ? g_ascii_strdown(vcd->token, (ssize_t)vcd->length) : NULL;

        /* Some simulators print a banner first. */
        if (!keyword)
            continue;
        g_string_truncate(header->words, 0);
        if (!pp_vcd_section(vcd, header->words, error))
            return false;
        if (!strcmp(keyword, "$enddefinitions") || !strcmp(keyword, "$dumpvars"))
            return keyword[1] == 'e' || pp_input_reject(vcd->reader->input, vcd->token, error,
                                                        "$enddefinitions is missing");
        if (header->declare && !take_section(vcd, header, keyword, error))
            return false;
    }
    return pp_reader_reject(vcd->reader, error,
                            "the file is truncated: its header has no $enddefinitions");
}

static bool open_vcd(struct pp_reader *reader, GError **error)
{
    struct pp_vcd *vcd = g_new0(struct pp_vcd, 1);
    g_autoptr(GString) scope = g_string_new(NULL);
    g_autoptr(GString) words = g_string_new(NULL);
    struct header header = {.scope = scope, .words = words, .declare = true};

    reader->state = vcd;
    reader->description = "value change dump";
    vcd->reader = reader;
    vcd->slots = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    if (!read_header(vcd, &header, error))
        return false;
    vcd->decimals = g_regex_match_simple("^#\\d+\\.\\d", pp_input_head(reader->input, NULL),
                                         G_REGEX_MULTILINE | G_REGEX_RAW, 0)
                        ? 3
                        : 0;
    reader->clock.tick_s = reader->clock.rounding_s = header.timescale / (vcd->decimals ? 1000 : 1);
    if (!(header.timescale > 0))
        reader->clock.rate_hz = 0;
    return true;
}

static bool read_vcd(struct pp_reader *reader, const uint32_t *roles, struct pp_intake *intake,
                     GError **error)
{
    g_autoptr(GString) words = g_string_new(NULL);
    struct header header = {.words = words};
    struct pp_feed *feed = pp_intake_lane(intake, error);

    return feed && read_header(reader->state, &header, error) &&
           pp_vcd_read_changes(reader->state, roles, feed, error);
}

static void free_vcd(void *state)
{
    g_hash_table_unref(((struct pp_vcd *)state)->slots);
    g_free(state);
}

const struct pp_format pp_format_vcd = {recognise, open_vcd, read_vcd, free_vcd};
