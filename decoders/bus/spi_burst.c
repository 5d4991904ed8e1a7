/* SPDX-License-Identifier: GPL-3.0-or-later */
/*
 * The steady middle of an SPI transfer, 64 samples at a time. It must give exactly what spi.c
 * gives for the same edges; a test holds the two together.
 */
#include "decoders/bus/state.h"

#define INLINE static inline __attribute__((always_inline))

/* The edges in 64 samples, and the levels of SDIN. */
struct window {
    int64_t base;
    uint64_t rises, falls, moves, data;
};

/* Whether nothing is pending that only spi.c knows how to measure. */
static bool is_cruising(const struct pp_decoder *decoder)
{
    const struct pp_spi *spi = &decoder->spi;

    return spi->rose != PP_NEVER && spi->fell != PP_NEVER && spi->dc_moved == PP_NEVER &&
           !decoder->supervisor.waiting;
}

INLINE int64_t first_at(const struct window *window, uint64_t mask)
{
    return window->base + __builtin_ctzll(mask);
}

INLINE int64_t last_at(const struct window *window, uint64_t mask)
{
    return window->base + 63 - __builtin_clzll(mask);
}

/*
 * Marks the first edge of `to` after each edge of `from`, or in its own sample. A carry runs from
 * each through the gap that follows it, and stops at just that edge.
 */
INLINE uint64_t first_after(uint64_t from, uint64_t to)
{
    uint64_t gaps = ~to;

    return ((gaps + (from & gaps)) | from) & to;
}

/*
 * Measures from the nearest earlier edge of `from` to each edge of `to`. All that lie k samples
 * apart are found, and counted, at once. `earlier` is the last edge of `from` before this word.
 */
INLINE void tally(struct pp_measures *measures, enum pp_interval interval,
                  const struct window *window, uint64_t from, uint64_t to, int64_t earlier)
{
    struct pp_measure *measure = &measures->of[interval];
    uint64_t carried = to & ((from & -from) - 1);

    if (carried)
        pp_measure_add(measures, interval, earlier, first_at(window, carried));
    to &= ~carried;
    for (int64_t ticks = 0; to; ticks++, from <<= 1) {
        uint64_t found = from & to;

        to ^= found;
        if (G_LIKELY((uint64_t)(ticks - measure->direct_from) < measure->direct_span))
            measure->direct[ticks] += (uint64_t)__builtin_popcountll(found);
        else
            PP_FOR_EACH_BIT (at, found)
                pp_measure_add(measures, interval, window->base + (int64_t)at - ticks,
                               window->base + (int64_t)at);
    }
}

INLINE void time_clock(struct pp_decoder *decoder, const struct window *window)
{
    struct pp_measures *measures = decoder->setup.measures;
    struct pp_spi *spi = &decoder->spi;

    tally(measures, PP_T_CLKL, window, window->falls, window->rises, spi->fell);
    tally(measures, PP_T_CLKH, window, window->rises, window->falls, spi->rose);
    PP_FOR_EACH_BIT (at, window->falls) {
        int64_t tick = window->base + (int64_t)at;

        pp_measure_add(measures, PP_T_CYCLE, spi->fell, tick);
        pp_runs_add(&decoder->traffic.runs, tick);
        spi->fell = tick;
    }
    spi->rose = window->rises ? last_at(window, window->rises) : spi->rose;
}

/* Within one sample data counts as having come first, so a hold starts one sample after a rise. */
INLINE void time_data(struct pp_decoder *decoder, const struct window *window)
{
    struct pp_measures *measures = decoder->setup.measures;
    struct pp_spi *spi = &decoder->spi;
    uint64_t rises = window->rises, moves = window->moves;
    uint64_t set_up = first_after(moves | (spi->data_moved != PP_NEVER), rises);
    uint64_t released = first_after(rises << 1 | (spi->data_latched != PP_NEVER), moves);
    bool moved_last = moves && (!rises || last_at(window, moves) > last_at(window, rises));

    tally(measures, PP_T_DSW, window, moves, set_up, spi->data_moved);
    tally(measures, PP_T_DHW, window, rises, released, spi->data_latched);
    if (rises | moves) {
        spi->data_moved = moved_last ? last_at(window, moves) : PP_NEVER;
        spi->data_latched = moved_last ? PP_NEVER : last_at(window, rises);
    }
}

INLINE void take_bits(struct pp_decoder *decoder, const struct window *window)
{
    struct pp_spi *spi = &decoder->spi;
    uint64_t shift = spi->shift;
    unsigned bits = spi->bits, word_bits = spi->word_bits;

    spi->clocks += (uint64_t)__builtin_popcountll(window->rises);
    PP_FOR_EACH_BIT (at, window->rises) {
        shift = shift << 1 | (window->data >> at & 1);
        if (++bits == word_bits) {
            bits = 0;
            spi->dc_latched = window->base + (int64_t)at;
            pp_spi_emit(decoder, (unsigned)shift, spi->dc_latched);
        }
    }
    spi->shift = shift;
    spi->bits = bits;
}

INLINE void decode_burst(struct pp_decoder *decoder, const struct pp_burst *burst)
{
    for (size_t word = 0; word < burst->words; word++) {
        uint32_t before = pp_burst_levels(burst, word);
        uint64_t clock = burst->clock[word],
                 ticks = pp_plane_changes(clock, before & PP_BIT(PP_SCLK));
        struct window window = {burst->tick + 64 * (int64_t)word, ticks & clock, ticks & ~clock,
                                pp_plane_changes(burst->data[word], before & PP_BIT(PP_SDIN)),
                                burst->data[word]};
        struct pp_edge edges[64];

        if (G_UNLIKELY(!is_cruising(decoder) || window.rises & window.moves)) {
            decoder->levels = before | decoder->tied;
            pp_spi_edges(decoder, edges, pp_burst_expand(burst, word, edges));
            continue;
        }
        time_clock(decoder, &window);
        time_data(decoder, &window);
        take_bits(decoder, &window);
    }
    decoder->levels = pp_burst_levels(burst, burst->words) | decoder->tied;
}

#ifdef __x86_64__
__attribute__((target("bmi,bmi2,lzcnt,popcnt"))) static void
decode_with_bit_instructions(struct pp_decoder *decoder, const struct pp_burst *burst)
{
    decode_burst(decoder, burst);
}
#endif

void pp_spi_burst(struct pp_decoder *decoder, const struct pp_burst *burst)
{
#ifdef __x86_64__
    if (__builtin_cpu_supports("bmi2")) {
        decode_with_bit_instructions(decoder, burst);
        return;
    }
#endif
    decode_burst(decoder, burst);
}
