/* SPDX-License-Identifier: GPL-3.0-or-later */
/* I2C: conditions, bits and their timing. Only transfers to the display are measured. */
#include <math.h>

#include "decoders/bus/state.h"
#include "decoders/capture/glitch.h"

enum { KEY_CUT_BY_START, KEY_CUT_BY_STOP, KEY_AFTER_NACK };

static inline void measure(struct pp_decoder *decoder, enum pp_interval interval, int64_t from,
                           int64_t to)
{
    struct pp_i2c *i2c = &decoder->i2c;

    if (i2c->phase == PP_I2C_OURS) {
        pp_measure_since(decoder, interval, from, to);
    } else if (i2c->phase == PP_I2C_ADDRESS && i2c->held_count < G_N_ELEMENTS(i2c->held)) {
        i2c->held[i2c->held_count].interval = interval;
        i2c->held[i2c->held_count].from = from;
        i2c->held[i2c->held_count++].to = to;
    }
}

static void note_spike(void *context, enum pp_role role, int64_t from, int64_t to, uint32_t levels)
{
    struct pp_decoder *decoder = context;

    /* SDA may do as it likes while SCL is low. */
    if ((role == PP_SCL || levels & PP_BIT(PP_SCL)) && pp_is_awake(levels | decoder->tied))
        pp_measure_since(decoder, PP_T_SW, from, to);
}

static void forget_bus(struct pp_i2c *i2c)
{
    i2c->phase = PP_I2C_IDLE;
    i2c->stopped = i2c->rose = i2c->fell = i2c->sda_moved = i2c->condition_at = i2c->start_pending =
        PP_NEVER;
}

void pp_i2c_begin(struct pp_decoder *decoder, const struct pp_timebase *timebase)
{
    double spike_s = decoder->setup.spike_s;
    struct pp_sink next = {.edges = pp_i2c_edges, .context = decoder};

    forget_bus(&decoder->i2c);
    if (decoder->setup.raw || !(spike_s > 0) || !(timebase->tick_s > 0) ||
        timebase->period_s > spike_s)
        return;
    /* Remove what may be a tolerated spike; timing.t_sw then says whether it is proved to be. */
    decoder->i2c.spike_ticks =
        (int64_t)((spike_s + 0.999 * timebase->period_s) / timebase->tick_s + 1e-6);
    decoder->spike_filter = pp_glitch_filter_new(
        PP_BIT(PP_SCL) | PP_BIT(PP_SDA), decoder->i2c.spike_ticks, &next, note_spike, decoder);
}

static inline void measure_if_spike(struct pp_decoder *decoder, int64_t from, int64_t to)
{
    if (from != PP_NEVER && to - from < PP_SPIKE_LIKE * decoder->i2c.spike_ticks)
        pp_measure_since(decoder, PP_T_SW, from, to);
}

static void report_stray_clocks(struct pp_decoder *decoder, bool is_stop, int64_t tick)
{
    const struct pp_i2c *i2c = &decoder->i2c;
    struct pp_cause cause = {PP_PARTIAL_WORD, i2c->phase == PP_I2C_OURS ? PP_BROKEN : PP_RISKY,
                             is_stop ? KEY_CUT_BY_STOP : KEY_CUT_BY_START, tick, 0};
    const char *condition = is_stop ? "STOP" : "START";

    /* A display may only lack the wire for its ACK, and be listening all the same. */
    if (i2c->phase == PP_I2C_OURS && i2c->refused && decoder->setup.address == PP_ANY_ADDRESS) {
        cause.severity = PP_RISKY;
        cause.key = KEY_AFTER_NACK;
        pp_findings_add(decoder->setup.findings, cause,
                        "Send STOP or START straight after a missing ACK.",
                        "%u stray clock(s) came between a missing ACK and the %s. The transfer was "
                        "over, so no byte is lost.",
                        i2c->bits - 1, condition);
        return;
    }
    pp_findings_add(
        decoder->setup.findings, cause,
        "Send nine clocks a byte, also after a missing ACK, and change SDA only while SCL is low.",
        "A %s came %u clock(s) into a byte, so that byte is lost.", condition, i2c->bits - 1);
}

static void take_condition(struct pp_decoder *decoder, const struct pp_step *step)
{
    struct pp_i2c *i2c = &decoder->i2c;
    bool is_stop = step->levels & PP_BIT(PP_SDA), was_idle = i2c->phase == PP_I2C_IDLE;
    int64_t start = pp_step_start(step, PP_BIT(PP_SDA));

    /* A condition takes one clock of its own. */
    if (i2c->bits > 1 &&
        (i2c->phase == PP_I2C_OURS || (i2c->phase == PP_I2C_ADDRESS && i2c->bus_known_idle)))
        report_stray_clocks(decoder, is_stop, step->tick);
    i2c->refused = false;
    measure_if_spike(decoder, i2c->condition_at, step->tick);
    if (is_stop) {
        measure(decoder, PP_T_SU_STO, i2c->rose, start);
        forget_bus(i2c);
        i2c->stopped = step->tick;
        i2c->bus_known_idle = true;
    } else {
        i2c->phase = PP_I2C_ADDRESS;
        i2c->held_count = 0;
        measure(decoder, was_idle ? PP_T_BUF : PP_T_SU_STA, was_idle ? i2c->stopped : i2c->rose,
                start);
        i2c->started = i2c->start_pending = step->tick;
        i2c->rose = i2c->fell = i2c->sda_moved = PP_NEVER;
    }
    i2c->condition_at = step->tick;
    i2c->bits = 0;
    i2c->bytes = 0;
    decoder->traffic.runs.edges = 0;
}

static void data_moves(struct pp_decoder *decoder, const struct pp_step *step)
{
    struct pp_i2c *i2c = &decoder->i2c;

    if (i2c->sda_moved == PP_NEVER && i2c->fell != PP_NEVER) {
        i2c->hold = pp_step_start(step, PP_BIT(PP_SDA)) - i2c->fell;
        measure(decoder, PP_T_HD_DAT, i2c->fell, i2c->fell + i2c->hold);
    }
    i2c->sda_moved = step->tick;
}

static void clock_falls(struct pp_decoder *decoder, const struct pp_step *step)
{
    struct pp_i2c *i2c = &decoder->i2c;
    int64_t start = step->tick - step->edge->fall;

    measure(decoder, PP_T_HD_STA, i2c->start_pending, start);
    measure(decoder, PP_T_HIGH, i2c->rose, start);
    measure(decoder, PP_F_SCL, i2c->fell, step->tick);
    measure_if_spike(decoder, i2c->rose, step->tick);
    if (i2c->phase == PP_I2C_OURS)
        pp_runs_add(&decoder->traffic.runs, step->tick);
    i2c->fell = step->tick;
    i2c->start_pending = i2c->sda_moved = PP_NEVER;
}

static void clock_rises(struct pp_decoder *decoder, const struct pp_step *step)
{
    struct pp_i2c *i2c = &decoder->i2c;
    int64_t start = step->tick - step->edge->rise;
    bool level = step->levels & PP_BIT(PP_SDA);

    measure(decoder, PP_T_LOW, i2c->fell, start);
    measure(decoder, PP_T_SU_DAT, i2c->sda_moved, start);
    measure_if_spike(decoder, i2c->fell, step->tick);
    if (i2c->phase == PP_I2C_OURS && i2c->sda_moved != PP_NEVER)
        pp_i2c_offer_setup(decoder, start - i2c->sda_moved);
    i2c->rose = step->tick;
    if (step->levels & PP_DATA_UNDEFINED && i2c->phase != PP_I2C_FOREIGN)
        pp_decoder_undefined(decoder, step->tick);
    pp_i2c_take_bit(decoder, level, step->tick);
    if (i2c->phase == PP_I2C_ADDRESS)
        return;
    for (unsigned i = 0; i < i2c->held_count; i++)
        measure(decoder, i2c->held[i].interval, i2c->held[i].from, i2c->held[i].to);
    i2c->held_count = 0;
}

static void take_step(struct pp_decoder *decoder, const struct pp_step *step)
{
    struct pp_i2c *i2c = &decoder->i2c;
    bool clock_moved = step->changed & PP_BIT(PP_SCL), data_moved = step->changed & PP_BIT(PP_SDA);
    bool clock_high = step->levels & PP_BIT(PP_SCL);
    /* On an idle bus, both lines falling in one sample can only be a hurried START. */
    bool hurried_start = clock_moved && data_moved &&
                         !(step->levels & (PP_BIT(PP_SCL) | PP_BIT(PP_SDA))) &&
                         i2c->phase == PP_I2C_IDLE && i2c->bus_known_idle && !decoder->setup.raw;

    if (data_moved && ((clock_high && !clock_moved) || hurried_start)) {
        take_condition(decoder, step);
        data_moved = false;
    }
    if (i2c->phase == PP_I2C_IDLE)
        return;
    if (decoder->setup.timed_roles && i2c->phase != PP_I2C_FOREIGN)
        pp_decoder_time_transit(decoder, step);
    /* Within one sample, SDA counts as having moved while SCL was low. */
    if (clock_moved && !clock_high)
        clock_falls(decoder, step);
    if (data_moved)
        data_moves(decoder, step);
    if (clock_moved && clock_high)
        clock_rises(decoder, step);
}

__attribute__((flatten)) bool pp_i2c_edges(void *context, const struct pp_edge *edges, size_t count)
{
    struct pp_decoder *decoder = context;

    for (size_t i = 0; i < count; i++) {
        struct pp_step step = pp_decoder_step(decoder, &edges[i]);

        if (step.changed & PP_AWAKE) {
            pp_supervisor_step(decoder, &step);
            forget_bus(&decoder->i2c);
            decoder->i2c.bus_known_idle = true;
        } else if (pp_is_awake(step.levels)) {
            take_step(decoder, &step);
            if (!decoder->setup.portable)
                i += pp_i2c_run(decoder, edges + i + 1, count - i - 1);
        } else {
            decoder->clocks_in_reset += (step.changed & step.levels & PP_BIT(PP_SCL)) != 0;
        }
    }
    return true;
}
