/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decoders/capture/map.h"

#include <string.h>

#include "decoders/capture/guess.h"
#include "decoders/capture/names.h"

#define CHANNELS_LISTED 64

struct resolver {
    struct pp_capture *capture;
    enum pp_bus_type bus;
    const struct pp_names *names;
    struct pp_map *map;
    GError **error;
};

G_GNUC_PRINTF(2, 3)
static bool reject(const struct resolver *resolver, const char *format, ...)
{
    g_autoptr(GString) message = g_string_new(NULL);
    unsigned channels = pp_capture_channels(resolver->capture);
    va_list args;

    va_start(args, format);
    g_string_append_vprintf(message, format, args);
    va_end(args);
    for (unsigned i = 0; i < MIN(channels, CHANNELS_LISTED); i++)
        g_string_append_printf(message, "%s'%s'", i ? ", " : ". The channels are: ",
                               pp_capture_channel(resolver->capture, i)->name);
    if (channels > CHANNELS_LISTED)
        g_string_append_printf(message, " and %u more", channels - CHANNELS_LISTED);
    return pp_reader_reject(pp_capture_file(resolver->capture, 0), resolver->error, "%s",
                            message->str);
}

/* How well a channel answers to a name that the user gave; 0 is not at all. */
static int likeness(const char *channel, const char *wanted)
{
    size_t length = strlen(channel), tail = strlen(wanted);

    if (!strcmp(channel, wanted))
        return 4;
    if (!g_ascii_strcasecmp(channel, wanted))
        return 3;
    if (length > tail && channel[length - tail - 1] == '.' &&
        !g_ascii_strcasecmp(channel + length - tail, wanted))
        return 2;
    /* Saleae exports its "Channel 3" as digital_3.bin. */
    if (g_str_has_prefix(channel, "digital_") || g_str_has_prefix(channel, "analog_"))
        return !strcmp(strchr(channel, '_') + 1,
                       g_ascii_strncasecmp(wanted, "channel ", 8) ? wanted : wanted + 8);
    return 0;
}

/* Maps the best-suited channel: the one called `wanted`, or else one with a usual name. */
static bool choose(struct resolver *resolver, enum pp_role role, const char *wanted)
{
    int best = PP_UNMAPPED, rival = PP_UNMAPPED, best_score = 0, holder;

    for (unsigned i = 0; i < pp_capture_channels(resolver->capture); i++) {
        const char *name = pp_capture_channel(resolver->capture, i)->name;
        int score = wanted ? likeness(name, wanted)
                           : pp_name_fit(resolver->names, name, role) == PP_NAME_USUAL &&
                                 pp_map_role_of(resolver->map, resolver->capture, i) == PP_UNMAPPED;

        /* In a simulation, clk and reset are the design's own if the bus has better names. */
        if (!wanted && score && strchr(name, '.'))
            score += !g_regex_match_simple("\\.(clk|clock|data|enable|reset|rst)$", name,
                                           G_REGEX_CASELESS, 0);
        if (score > best_score) {
            best = (int)i;
            best_score = score;
            rival = PP_UNMAPPED;
        } else if (score && score == best_score &&
                   !pp_capture_same_signal(resolver->capture, i, (unsigned)best)) {
            rival = (int)i;
        }
    }
    if (rival != PP_UNMAPPED)
        return reject(
            resolver, "%s is ambiguous: it could be '%s' or '%s'; choose with --map %s=CHANNEL",
            pp_role_name(role), pp_capture_channel(resolver->capture, (unsigned)best)->name,
            pp_capture_channel(resolver->capture, (unsigned)rival)->name, pp_role_name(role));
    if (wanted && best == PP_UNMAPPED)
        return reject(resolver, "--map %s=%s: there is no such channel", pp_role_name(role),
                      wanted);
    holder =
        wanted ? pp_map_role_of(resolver->map, resolver->capture, (unsigned)best) : PP_UNMAPPED;
    if (holder != PP_UNMAPPED)
        return reject(resolver, "--map gives '%s' to both %s and %s", wanted, pp_role_name(holder),
                      pp_role_name(role));
    resolver->map->channel[role] = best;
    return true;
}

static bool choose_vector(struct resolver *resolver, const char *name)
{
    for (int bit = 0; bit < 8; bit++) {
        g_autofree char *wanted = g_strdup_printf("%s[%d]", name, bit);

        if (!choose(resolver, PP_D0 + bit, wanted))
            return false;
    }
    return true;
}

static bool apply_pair(struct resolver *resolver, char *pair)
{
    const struct pp_bus_info *bus = pp_bus_info(resolver->bus);
    char *channel = strchr(pair, '=');
    int role;

    if (!channel)
        return reject(resolver, "--map: '%s' is not of the form role=channel", pair);
    *channel++ = '\0';
    if (!g_ascii_strcasecmp(g_strstrip(pair), "d") && pp_bus_is_parallel(resolver->bus))
        return choose_vector(resolver, g_strstrip(channel));
    role = pp_role_by_name(pair);
    if (role < 0)
        return reject(resolver,
                      "--map: '%s' is no role; the roles are sclk, sdin, cs, dc, res, scl, sda, d0 "
                      "to d7, wr, rd, e, rw and vdd",
                      pair);
    if (!((bus->required | bus->optional) & PP_BIT(role)))
        return reject(resolver, "--map: the %s bus has no role '%s'", bus->name, pair);
    if ((pp_map_roles(resolver->map) | resolver->map->refused) & PP_BIT(role))
        return reject(resolver, "--map names '%s' twice", pair);
    if (!strcmp(g_strstrip(channel), "none")) {
        resolver->map->refused |= PP_BIT(role);
        return true;
    }
    return choose(resolver, role, channel);
}

static bool apply_text(struct resolver *resolver, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    /* A comma that no "role=" follows belongs to a channel's name. */
    g_auto(GStrv) pairs = g_regex_split_simple(",(?=\\s*\\w+\\s*=)", valid, 0, 0);

    for (char **pair = pairs; *pair; pair++)
        if (!apply_pair(resolver, *pair))
            return false;
    return true;
}

/* A simulation's only byte-wide vector is the data bus, whatever it is called. */
static bool adopt_only_vector(struct resolver *resolver)
{
    unsigned channels = pp_capture_channels(resolver->capture);
    int top = PP_UNMAPPED;

    for (unsigned i = 7; i < channels; i++) {
        const struct pp_channel *channel = pp_capture_channel(resolver->capture, i);

        if (channel->bit != 7 || !g_str_has_suffix(channel->name, "]") ||
            (i + 1 < channels && pp_capture_channel(resolver->capture, i + 1)->bit == 8))
            continue;
        if (top != PP_UNMAPPED && !pp_capture_same_signal(resolver->capture, i, (unsigned)top))
            return false;
        top = (int)i;
    }
    for (int bit = 0; top != PP_UNMAPPED && bit < 8; bit++)
        resolver->map->channel[PP_D0 + bit] = top - 7 + bit;
    return top != PP_UNMAPPED;
}

static bool complete(struct resolver *resolver, uint32_t needed)
{
    uint32_t missing = needed & ~pp_map_roles(resolver->map), unguessed;
    struct pp_map guess = *resolver->map;
    g_autofree char *suggestion = NULL;
    const char *role;
    enum pp_guess verdict;

    if (!missing)
        return true;
    if (!pp_map_guess(resolver->capture, resolver->bus, &guess, &verdict, resolver->error))
        return false;
    PP_FOR_EACH_BIT (refused, resolver->map->refused)
        guess.channel[refused] = PP_UNMAPPED;
    unguessed = needed & ~pp_map_roles(&guess);
    if (verdict == PP_GUESS_CERTAIN && !unguessed) {
        *resolver->map = guess;
        resolver->map->guessed = true;
        return true;
    }
    role = pp_role_name(__builtin_ctz(missing));
    if (verdict == PP_GUESS_I2C_INSTEAD)
        return reject(resolver,
                      "no channel is named as %s, and the traffic looks like I2C, not %s; check "
                      "--module and --bus, or name the channels with --map",
                      role, pp_bus_info(resolver->bus)->name);
    suggestion = pp_map_text(resolver->capture, &guess);
    if (!unguessed)
        return reject(resolver,
                      "no channel is named as %s, and the traffic is ambiguous; try --map '%s'",
                      role, suggestion);
    role = pp_role_name(__builtin_ctz(unguessed));
    if (pp_map_roles(&guess) == pp_map_roles(resolver->map))
        return reject(
            resolver,
            "no channel is named as %s, which the %s bus needs; name it with --map %s=CHANNEL",
            role, pp_bus_info(resolver->bus)->name, role);
    return reject(
        resolver,
        "no channel is named as %s, nor does one behave like it; try --map '%s,%s=CHANNEL'", role,
        suggestion, role);
}

bool pp_map_resolve(struct pp_capture *capture, enum pp_bus_type bus, const char *text,
                    uint32_t dispensable, struct pp_map *map, GError **error)
{
    const struct pp_bus_info *info = pp_bus_info(bus);
    g_autoptr(pp_names) names = pp_names_new(bus);
    struct resolver resolver = {capture, bus, names, map, error};

    *map = pp_map_empty();
    if (text && !apply_text(&resolver, text))
        return false;
    PP_FOR_EACH_BIT (role, (info->required | info->optional) & ~pp_map_roles(map) & ~map->refused &
                               ~dispensable)
        if (!choose(&resolver, role, NULL))
            return false;
    if (pp_bus_is_parallel(bus) && !(pp_map_roles(map) & PP_DATA_BUS))
        adopt_only_vector(&resolver);
    return complete(&resolver, info->required & ~dispensable);
}

char *pp_map_text(const struct pp_capture *capture, const struct pp_map *map)
{
    GString *text = g_string_new(NULL);

    PP_FOR_EACH_BIT (role, pp_map_roles(map))
        g_string_append_printf(text, "%s%s=%s", text->len ? "," : "", pp_role_name(role),
                               pp_capture_channel(capture, (unsigned)map->channel[role])->name);
    return g_string_free(text, FALSE);
}

static const char *unused_mention(const struct pp_capture *capture, const struct pp_names *names,
                                  const struct pp_map *map, enum pp_role role)
{
    for (unsigned i = 0; i < pp_capture_channels(capture); i++) {
        const char *name = pp_capture_channel(capture, i)->name;

        if (pp_name_fit(names, name, role) == PP_NAME_MENTIONS &&
            pp_map_role_of(map, capture, i) == PP_UNMAPPED)
            return name;
    }
    return NULL;
}

char **pp_map_notes(const struct pp_capture *capture, enum pp_bus_type bus,
                    const struct pp_map *map)
{
    g_autoptr(pp_names) names = pp_names_new(bus);
    GPtrArray *notes = g_ptr_array_new();

    if (map->guessed) {
        g_autofree char *text = pp_map_text(capture, map);

        g_ptr_array_add(
            notes,
            g_strdup_printf("The channels were told apart by their traffic: --map '%s'", text));
    }
    PP_FOR_EACH_BIT (role, pp_bus_info(bus)->optional & ~pp_map_roles(map) & ~map->refused) {
        const char *name = unused_mention(capture, names, map, role);

        if (name)
            g_ptr_array_add(
                notes, g_strdup_printf("Channel '%s' is not used, and %s is taken as tied. If it "
                                       "is the display's, give --map '%s=%s'; if not, %s=none.",
                                       name, pp_role_label(role), pp_role_name(role), name,
                                       pp_role_name(role)));
    }
    g_ptr_array_add(notes, NULL);
    return (char **)g_ptr_array_free(notes, FALSE);
}
