/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decoders/capture/guess.h"

#define EDGES_STUDIED 400000
#define MOST_CHANNELS 30
#define STRAY_CLOCKS 2 /* as pins are set up */
/* Nine clocks and a STOP free a stuck I2C bus. An idle one has no other use for clocks. */
#define RECOVERY_CLOCKS 10
#define UNNAMED                                                                                    \
    "(^|\\.)(d|ch|chan|channel|dio|digital|analog|probe|a|p|logic|[^[:ascii:]]+)?[ _-]*\\d+$"

struct survey {
    GArray *levels; /* of uint32_t, a bit for each candidate */
    struct pp_map candidates;
    int count;
    uint32_t open; /* candidates that have no role yet */
    struct pp_map *map;
    bool certain, is_i2c;
};

/* What one line does, seen from the rising edges of a clock. */
struct behaviour {
    uint64_t changes, changes_inside_words, clocks_low, clocks_high;
    uint64_t crowded_changes; /* those inside a word that follow another with no clock between */
    bool splits_traffic;      /* it is low for a while between clocks at which it is high */
    uint64_t spans, ragged_spans; /* times low with clocks in them, and those not of whole words */
};

static bool collect(void *context, const struct pp_edge *edges, size_t count)
{
    GArray *levels = context;

    for (size_t i = 0; i < count; i++)
        g_array_append_val(levels, edges[i].levels);
    return levels->len < EDGES_STUDIED;
}

static uint32_t level_at(const struct survey *survey, unsigned index)
{
    return ((const uint32_t *)(const void *)survey->levels->data)[index];
}

static int candidate_of(const struct survey *survey, enum pp_role role)
{
    for (int i = 0; i < survey->count; i++)
        if (survey->candidates.channel[i] == survey->map->channel[role])
            return i;
    return PP_UNMAPPED;
}

/* Gives the role to the first of `fitting`, unless it has a channel. Returns its candidate. */
static int settle(struct survey *survey, enum pp_role role, uint32_t fitting)
{
    fitting &= survey->open;
    if (candidate_of(survey, role) == PP_UNMAPPED && fitting) {
        survey->certain &= __builtin_popcount(fitting) == 1;
        survey->map->channel[role] = survey->candidates.channel[__builtin_ctz(fitting)];
        survey->open &= ~(fitting & -fitting);
    }
    return candidate_of(survey, role);
}

/* `select` is the chip select's mask, or 0. */
static struct behaviour observe(const struct survey *survey, int line, int clock, uint32_t select,
                                unsigned word)
{
    struct behaviour seen = {0};
    uint64_t in_span = 0, in_selection = 0;
    bool moved = false, dipped = false;

    for (unsigned i = 1; i < survey->levels->len; i++) {
        uint32_t now = level_at(survey, i), changed = now ^ level_at(survey, i - 1);

        in_selection = now & select ? 0 : in_selection;
        if (changed & PP_BIT(line)) {
            /* The first span may have begun before the capture did. */
            seen.spans += in_span && seen.changes;
            seen.ragged_spans += in_span % word && seen.changes;
            seen.changes++;
            seen.changes_inside_words += in_selection % word != 0;
            seen.crowded_changes += moved && in_selection % word;
            dipped = seen.clocks_high > STRAY_CLOCKS;
            moved = true;
            in_span = 0;
        }
        if (changed & now & PP_BIT(clock) && !(now & select)) {
            seen.splits_traffic |= dipped && now & PP_BIT(line);
            moved = false;
            in_selection++;
            in_span += !(now & PP_BIT(line));
            ++*(now & PP_BIT(line) ? &seen.clocks_high : &seen.clocks_low);
        }
    }
    return seen;
}

static uint32_t busiest(const struct survey *survey)
{
    uint64_t changes[32] = {0}, most = 15;
    uint32_t best = 0;

    for (unsigned i = 1; i < survey->levels->len; i++)
        PP_FOR_EACH_BIT (line, (level_at(survey, i) ^ level_at(survey, i - 1)) & survey->open)
            changes[line]++;
    for (int line = 0; line < survey->count; line++) {
        best = changes[line] > most ? PP_BIT(line) : best;
        most = MAX(most, changes[line]);
    }
    return best;
}

/* A reset pulses before the traffic and is high throughout it. A supply only rises. */
static void guess_reset(struct survey *survey, int clock, uint32_t select)
{
    uint32_t resets = 0;

    PP_FOR_EACH_BIT (line, survey->open) {
        struct behaviour seen = observe(survey, (int)line, clock, select, 1);
        bool pulses = seen.changes > 1 || (seen.changes && __builtin_popcount(survey->open) == 1);

        if (!pulses || seen.changes >= 16 || seen.clocks_low > STRAY_CLOCKS || !seen.clocks_high)
            continue;
        resets |= PP_BIT(line);
        /* A second reset, or just as well a select that is active high. */
        survey->certain &= !seen.splits_traffic || candidate_of(survey, PP_RES) != PP_UNMAPPED;
    }
    settle(survey, PP_RES, resets);
}

/* Whether nearly every transfer from START to STOP or START is a whole number of bytes. */
static bool reads_as_i2c(const struct survey *survey, int scl, int sda)
{
    uint64_t whole = 0, broken = 0, clocks = 0;
    bool begun = false, open = false, has_bits = false;

    for (unsigned i = 1; i < survey->levels->len; i++) {
        uint32_t now = level_at(survey, i), changed = now ^ level_at(survey, i - 1);

        if (changed & PP_BIT(scl) || !(now & PP_BIT(scl))) {
            clocks += (changed & now & PP_BIT(scl)) != 0;
            has_bits |= clocks && changed & PP_BIT(sda);
        } else if (changed & PP_BIT(sda)) {
            whole += open && has_bits && clocks > 1 && clocks % 9 == 1;
            broken += open ? clocks && clocks % 9 != 1 : begun && clocks > RECOVERY_CLOCKS;
            begun = true;
            open = !(now & PP_BIT(sda));
            has_bits = false;
            clocks = 0;
        }
    }
    return whole && 10 * broken <= whole;
}

static bool moves_like_data(const struct behaviour *seen)
{
    return 4 * seen->changes_inside_words > seen->changes;
}

/* Data changes inside words, though seldom if it is a plain fill or the host mostly reads. */
static void guess_data(struct survey *survey, const struct behaviour *seen, int clock,
                       uint32_t select)
{
    uint32_t often = 0, seldom = 0;
    int data;

    if (candidate_of(survey, PP_SDIN) != PP_UNMAPPED)
        return;
    PP_FOR_EACH_BIT (line, survey->open) {
        if (moves_like_data(&seen[line]) && seen[line].changes > 3)
            often |= PP_BIT(line);
        else if (seen[line].changes_inside_words && seen[line].clocks_low > 1)
            seldom |= PP_BIT(line);
    }
    survey->certain &= !often || !seldom;
    data = settle(survey, PP_SDIN, often ? often : seldom);
    if (data == PP_UNMAPPED)
        return;
    /* The busiest line and a busy one beside it are not yet a clock and its data. */
    survey->certain &= seen[data].changes > 3 &&
                       10 * seen[data].crowded_changes <= seen[data].changes_inside_words;
    survey->is_i2c = !select && reads_as_i2c(survey, clock, data);
}

static void guess_spi(struct survey *survey, enum pp_bus_type bus)
{
    unsigned word = pp_bus_info(bus)->clocks_per_word;
    int clock = settle(survey, PP_SCLK, busiest(survey)), chip_select;
    uint32_t selects = 0, modes = 0, select;
    struct behaviour selected[MOST_CHANNELS] = {0};

    if (clock == PP_UNMAPPED)
        return;
    PP_FOR_EACH_BIT (line, survey->open) {
        struct behaviour seen = observe(survey, (int)line, clock, 0, word);

        if (seen.changes && seen.clocks_low >= word &&
            seen.clocks_high <= STRAY_CLOCKS + seen.clocks_low / 1000 &&
            10 * seen.ragged_spans <= seen.spans)
            selects |= PP_BIT(line);
    }
    chip_select = settle(survey, PP_CS, selects);
    select = chip_select == PP_UNMAPPED ? 0 : PP_BIT(chip_select);
    PP_FOR_EACH_BIT (line, survey->open)
        selected[line] = observe(survey, (int)line, clock, select, word);
    guess_data(survey, selected, clock, select);
    PP_FOR_EACH_BIT (line, survey->open)
        if (!moves_like_data(&selected[line]) && selected[line].clocks_low >= word &&
            selected[line].clocks_high >= word)
            modes |= PP_BIT(line);
    if (bus == PP_SPI4)
        settle(survey, PP_DC, modes);
    else if (modes && !select)
        survey->certain = false; /* the select of a shared bus looks like this */
    guess_reset(survey, clock, select);
}

static void guess_i2c(struct survey *survey)
{
    int known_scl = candidate_of(survey, PP_SCL), known_sda = candidate_of(survey, PP_SDA);
    uint32_t clocks = 0, data = 0;

    PP_FOR_EACH_BIT (scl, known_scl == PP_UNMAPPED ? survey->open : PP_BIT(known_scl)) {
        PP_FOR_EACH_BIT (sda, (known_sda == PP_UNMAPPED ? survey->open : PP_BIT(known_sda)) &
                                  ~PP_BIT(scl)) {
            if (reads_as_i2c(survey, (int)scl, (int)sda)) {
                survey->certain &= !clocks;
                data = clocks ? data : PP_BIT(sda);
                clocks = clocks ? clocks : PP_BIT(scl);
            }
        }
    }
    settle(survey, PP_SDA, data);
    known_scl = settle(survey, PP_SCL, clocks);
    if (known_scl != PP_UNMAPPED)
        guess_reset(survey, known_scl, 0);
}

bool pp_map_guess(struct pp_capture *capture, enum pp_bus_type bus, struct pp_map *map,
                  enum pp_guess *verdict, GError **error)
{
    g_autoptr(GArray) levels = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    g_autoptr(GRegex) unnamed = g_regex_new(UNNAMED, G_REGEX_CASELESS, 0, NULL);
    struct survey survey = {
        .levels = levels, .candidates = pp_map_empty(), .map = map, .certain = true};
    uint32_t were_open;

    *verdict = PP_GUESS_DOUBTFUL;
    PP_FOR_EACH_BIT (role, pp_map_roles(map))
        survey.candidates.channel[survey.count++] = map->channel[role];
    for (unsigned i = 0; i < pp_capture_channels(capture) && survey.count < MOST_CHANNELS; i++) {
        if (pp_map_role_of(&survey.candidates, capture, i) != PP_UNMAPPED)
            continue;
        survey.open |= PP_BIT(survey.count);
        survey.candidates.channel[survey.count++] = (int)i;
    }
    /* The traffic cannot tell the order of eight data lines. */
    if (!survey.open || pp_bus_is_parallel(bus))
        return true;
    if (!pp_capture_read(capture, &survey.candidates,
                         &(struct pp_sink){.edges = collect, .context = levels}, error))
        return false;
    were_open = survey.open;
    if (bus == PP_I2C)
        guess_i2c(&survey);
    else
        guess_spi(&survey, bus);
    /* A channel that someone has named otherwise is only ever suggested. */
    PP_FOR_EACH_BIT (line, were_open & ~survey.open)
        survey.certain &= g_regex_match(
            unnamed, pp_capture_channel(capture, (unsigned)survey.candidates.channel[line])->name,
            0, NULL);
    *verdict = survey.is_i2c    ? PP_GUESS_I2C_INSTEAD
               : survey.certain ? PP_GUESS_CERTAIN
                                : PP_GUESS_DOUBTFUL;
    return true;
}
