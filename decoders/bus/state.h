/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The inside of a decoder, shared by the files that decode each bus. */
#ifndef PP_DECODERS_BUS_STATE_H
#define PP_DECODERS_BUS_STATE_H

#include "decoders/bus/decoder.h"
#include "decoders/bus/excerpt.h"

#define PP_WORD_BLOCK 2048
#define PP_AWAKE (PP_BIT(PP_RES) | PP_BIT(PP_VDD))

/* Ticks are PP_NEVER where there is nothing to measure from. */
struct pp_supervisor {
    int64_t powered_at, low_since, pulse_from, pulse_to;
    bool fell;    /* the pulse began with an edge of RES */
    bool open;    /* it began before the capture */
    bool warm;    /* a word has been taken since power came */
    bool waiting; /* for the first word after a pulse or power-on */
};

struct pp_spi {
    int64_t selected_at, rose, fell, data_moved, data_latched, dc_moved, dc_latched, word_began;
    uint64_t shift;
    unsigned bits, word_bits;
    uint64_t clocks; /* in this selection */
    bool unframed;   /* this selection began before the capture */
};

#define PP_PATTERN_BITS 13

/* 64 samples of SCLK after 64 others, and how often they came again since being measured. */
struct pp_clock_pattern {
    uint64_t before, clock, repeats;
    /* Worked out at its first repeat: where it rises, and how to gather the bits there. */
    uint64_t steps[6];
    uint8_t places[32];
};

/* A pulse this many times the suppressed width is a spike still, and no attempt at a bit. */
#define PP_SPIKE_LIKE 3

enum pp_i2c_phase { PP_I2C_IDLE, PP_I2C_ADDRESS, PP_I2C_OURS, PP_I2C_FOREIGN };

struct pp_i2c {
    enum pp_i2c_phase phase;
    int64_t started, stopped, rose, fell, sda_moved, hold, condition_at, start_pending;
    unsigned shift, bits;
    uint64_t bytes; /* in this transfer */
    bool reading, wants_control, continues, data_follows, bus_known_idle;
    bool refused; /* the last byte was not acknowledged */

    struct {
        int64_t tick;
        bool acknowledged;
    } addressed[256]; /* by wire byte; tick 0 if never */
    uint8_t address_byte;
    /* Intervals of a transfer whose address is not yet known. */
    struct {
        enum pp_interval interval;
        int64_t from, to;
    } held[64];
    unsigned held_count;
    int64_t spike_ticks;
};

enum pp_cycle { PP_NO_CYCLE, PP_WRITE_CYCLE, PP_READ_CYCLE };

struct pp_parallel {
    enum pp_cycle cycle, last_cycle;
    int64_t began, ended, selected_at, deselected_at, strobe_fell, data_moved, mode_moved;
    int64_t data_latched, mode_latched, strobe_rose;
    bool began_by_cs, ended_by_cs;
};

struct pp_decoder {
    struct pp_decoder_setup setup;
    uint32_t tied; /* levels of the roles with no channel */
    uint32_t levels;
    bool started;
    struct pp_traffic traffic;
    uint64_t clocks_in_reset, clocks_deselected;
    struct pp_supervisor supervisor;
    struct pp_spi spi;
    struct pp_i2c i2c;
    struct pp_parallel parallel;
    struct pp_glitch_filter *spike_filter;
    struct pp_history history;
    struct pp_clock_pattern patterns[1 << PP_PATTERN_BITS];
    size_t word_count, event_count; /* in `words`, and those of them that are no words */
    struct pp_word words[PP_WORD_BLOCK];
};

/* One change, with all that the decoders ask about it. */
struct pp_step {
    int64_t tick;
    uint32_t levels, changed;
    const struct pp_edge *edge;
};

/* Intervals end where a transition starts, which for an analog edge is before its tick. */
static inline int64_t pp_step_start(const struct pp_step *step, uint32_t lines)
{
    uint32_t moved = step->changed & lines;

    return step->tick - MAX(moved & step->levels ? step->edge->rise : 0,
                            moved & ~step->levels ? step->edge->fall : 0);
}

static inline void pp_measure_since(struct pp_decoder *decoder, enum pp_interval interval,
                                    int64_t from, int64_t to)
{
    if (from != PP_NEVER)
        pp_measure_add(decoder->setup.measures, interval, from, to);
}

static inline bool pp_is_awake(uint32_t levels)
{
    return (levels & PP_AWAKE) == PP_AWAKE;
}

static inline struct pp_step pp_decoder_step(struct pp_decoder *decoder, const struct pp_edge *edge)
{
    uint32_t levels = edge->levels | decoder->tied;
    struct pp_step step = {edge->tick, levels, levels ^ decoder->levels, edge};

    decoder->levels = levels;
    return step;
}

void pp_decoder_flush(struct pp_decoder *decoder);

static inline void pp_decoder_emit(struct pp_decoder *decoder, enum pp_word_kind kind,
                                   unsigned value, int64_t tick)
{
    decoder->words[decoder->word_count++] = (struct pp_word){tick, (uint8_t)kind, (uint8_t)value};
    decoder->event_count += kind > PP_WORD_READ;
    if (decoder->word_count == PP_WORD_BLOCK)
        pp_decoder_flush(decoder);
}

static inline void pp_spi_emit(struct pp_decoder *decoder, unsigned word, int64_t tick)
{
    bool is_data = decoder->setup.bus == PP_SPI3
                       ? word >> 8 & 1
                       : decoder->setup.bus == PP_SPI || decoder->levels & PP_BIT(PP_DC);

    pp_decoder_emit(decoder, is_data ? PP_WORD_DATA : PP_WORD_COMMAND, word, tick);
}

/* Measures the rise or fall time of analog lines. */
void pp_decoder_time_transit(struct pp_decoder *decoder, const struct pp_step *step);
/* Reports a latched x or z. */
void pp_decoder_undefined(struct pp_decoder *decoder, int64_t tick);

void pp_supervisor_begin(struct pp_decoder *decoder, int64_t tick);
void pp_supervisor_step(struct pp_decoder *decoder, const struct pp_step *step);
/* Measures reset and power-up, now that a word began at `tick`; or PP_NEVER at the end. */
void pp_supervisor_settle(struct pp_decoder *decoder, int64_t tick);

void pp_spi_begin(struct pp_decoder *decoder);
void pp_spi_finish(struct pp_decoder *decoder);
void pp_spi_edges(struct pp_decoder *decoder, const struct pp_edge *edges, size_t count);
void pp_spi_burst(struct pp_decoder *decoder, const struct pp_burst *burst);

void pp_i2c_begin(struct pp_decoder *decoder, const struct pp_timebase *timebase);
bool pp_i2c_edges(void *decoder, const struct pp_edge *edges, size_t count);
/* Returns how many of the edges it took, which may be none. */
size_t pp_i2c_run(struct pp_decoder *decoder, const struct pp_edge *edges, size_t count);
void pp_i2c_finish(struct pp_decoder *decoder);
/* What the bytes of a transfer mean. */
void pp_i2c_take_byte(struct pp_decoder *decoder, int64_t tick);
void pp_i2c_take_acknowledge(struct pp_decoder *decoder, bool acknowledged, int64_t tick);

static inline void pp_i2c_take_bit(struct pp_decoder *decoder, bool level, int64_t tick)
{
    struct pp_i2c *i2c = &decoder->i2c;

    if (i2c->bits == 8) {
        pp_i2c_take_acknowledge(decoder, !level, tick);
        i2c->bits = 0;
        i2c->bytes++;
        return;
    }
    i2c->shift = (i2c->shift << 1 | level) & 0xFF;
    if (++i2c->bits == 8)
        pp_i2c_take_byte(decoder, tick);
}

static inline void pp_i2c_offer_setup(struct pp_decoder *decoder, int64_t setup)
{
    if (setup < decoder->traffic.tightest_bit.setup) {
        decoder->traffic.tightest_bit.setup = setup;
        decoder->traffic.tightest_bit.hold = decoder->i2c.hold;
    }
}

void pp_parallel_begin(struct pp_decoder *decoder);
/* Returns how many of the edges it took, which may be none. */
size_t pp_parallel_run(struct pp_decoder *decoder, const struct pp_edge *edges, size_t count);
void pp_parallel_edges(struct pp_decoder *decoder, const struct pp_edge *edges, size_t count);

#endif
