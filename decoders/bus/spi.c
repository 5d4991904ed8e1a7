/* SPDX-License-Identifier: GPL-3.0-or-later */
/* 3-wire, 4-wire and plain SPI: most significant bit first, latched as SCLK rises. */
#include "decoders/bus/state.h"

#define LISTENING_MASK (PP_AWAKE | PP_BIT(PP_CS))

enum { KEY_WRONG_WIDTH, KEY_CUT_SHORT };

static bool is_listening(uint32_t levels)
{
    return (levels & LISTENING_MASK) == PP_AWAKE;
}

static void forget_selection(struct pp_decoder *decoder)
{
    struct pp_spi *spi = &decoder->spi;

    spi->selected_at = spi->rose = spi->fell = spi->data_latched = spi->dc_latched = PP_NEVER;
    spi->bits = 0;
    spi->clocks = 0;
    spi->unframed = false;
    decoder->traffic.runs.edges = 0;
}

void pp_spi_begin(struct pp_decoder *decoder)
{
    forget_selection(decoder);
    decoder->spi.data_moved = decoder->spi.dc_moved = PP_NEVER;
    decoder->spi.word_bits = pp_bus_info(decoder->setup.bus)->clocks_per_word;
    decoder->spi.unframed = is_listening(decoder->levels);
}

static void report_partial_word(struct pp_decoder *decoder, const struct pp_step *step)
{
    const struct pp_spi *spi = &decoder->spi;
    struct pp_findings *findings = decoder->setup.findings;
    struct pp_cause cause = {PP_PARTIAL_WORD, PP_BROKEN, KEY_CUT_SHORT, step->tick, 0};
    bool last_clock_tied =
        step->changed & step->levels & PP_BIT(PP_SCLK) && spi->bits + 1 == spi->word_bits;

    if (spi->unframed) {
        pp_decoder_emit(decoder, PP_WORD_MISALIGNED, 0, step->tick);
    } else if (last_clock_tied) {
        cause.severity = PP_UNDECIDED;
        pp_findings_add(
            findings, cause, "Raise CS later, or sample faster.",
            "CS rose in the same sample as a word's last clock, so the word may be lost.");
    } else if (spi->clocks % (spi->word_bits == 9 ? 8 : 9) == 0) {
        cause.severity = PP_ROOT_CAUSE;
        cause.key = KEY_WRONG_WIDTH;
        pp_findings_add(
            findings, cause,
            spi->word_bits == 9
                ? "Send D/C as a ninth bit in front of each byte, or strap the module for 4-wire "
                  "SPI."
                : "Send 8-bit words with D/C on its own pin, or strap the module for 3-wire SPI.",
            "CS rose after %" G_GUINT64_FORMAT
            " clocks: these are %u-bit words, but this bus takes %u-bit words, so the display "
            "stays blank or shows noise.",
            spi->clocks, spi->word_bits == 9 ? 8 : 9, spi->word_bits);
    } else {
        pp_findings_add(findings, cause,
                        "Keep CS low until the last bit has left the shift register, and look for "
                        "glitches on SCLK and CS.",
                        "CS rose %u bit(s) into a word of %u, so that word is lost.", spi->bits,
                        spi->word_bits);
    }
}

static void change_selection(struct pp_decoder *decoder, const struct pp_step *step)
{
    struct pp_spi *spi = &decoder->spi;

    if (step->changed & PP_AWAKE) {
        pp_supervisor_step(decoder, step);
    } else if (is_listening(step->levels ^ step->changed)) {
        bool clock_rose = step->changed & step->levels & PP_BIT(PP_SCLK);

        /* A clock that returns to a high idle level as CS rises is no bit. */
        pp_measure_since(decoder, PP_T_CSH, clock_rose && spi->bits ? step->tick : spi->rose,
                         pp_step_start(step, PP_BIT(PP_CS)));
        if (spi->bits)
            report_partial_word(decoder, step);
    }
    forget_selection(decoder);
    if (step->changed & PP_BIT(PP_CS))
        spi->selected_at = step->tick;
}

static void end_word(struct pp_decoder *decoder, const struct pp_step *step, int64_t start)
{
    struct pp_spi *spi = &decoder->spi;

    /* D/C is latched with the last bit. */
    pp_measure_since(decoder, PP_T_AS, spi->dc_moved, start);
    decoder->setup.measures->of[PP_T_AH].ties += spi->dc_moved == step->tick;
    spi->dc_moved = PP_NEVER;
    spi->dc_latched = step->tick;
    spi->bits = 0;
    if (step->levels & PP_DC_UNDEFINED)
        pp_decoder_undefined(decoder, step->tick);
    if (decoder->supervisor.waiting)
        pp_supervisor_settle(decoder, spi->word_began);
    pp_spi_emit(decoder, (unsigned)spi->shift, step->tick);
}

static inline void clock_rises(struct pp_decoder *decoder, const struct pp_step *step)
{
    struct pp_spi *spi = &decoder->spi;
    int64_t start = step->tick - step->edge->rise;

    pp_measure_since(decoder, PP_T_CLKL, spi->fell, start);
    pp_measure_since(decoder, PP_T_CSS, spi->selected_at, start);
    pp_measure_since(decoder, PP_T_DSW, spi->data_moved, start);
    decoder->setup.measures->of[PP_T_DHW].ties += spi->data_moved == step->tick;
    spi->selected_at = spi->data_moved = PP_NEVER;
    spi->rose = spi->data_latched = step->tick;
    if (step->levels & PP_DATA_UNDEFINED)
        pp_decoder_undefined(decoder, step->tick);
    if (!spi->bits)
        spi->word_began = start;
    spi->shift = spi->shift << 1 | (step->levels >> PP_SDIN & 1);
    spi->clocks++;
    if (++spi->bits == spi->word_bits)
        end_word(decoder, step, start);
}

static inline void clock_falls(struct pp_decoder *decoder, const struct pp_step *step)
{
    struct pp_spi *spi = &decoder->spi;

    pp_measure_since(decoder, PP_T_CLKH, spi->rose, step->tick - step->edge->fall);
    pp_measure_since(decoder, PP_T_CYCLE, spi->fell, step->tick);
    pp_runs_add(&decoder->traffic.runs, step->tick);
    spi->fell = step->tick;
}

void pp_spi_edges(struct pp_decoder *decoder, const struct pp_edge *edges, size_t count)
{
    struct pp_spi *spi = &decoder->spi;

    for (size_t i = 0; i < count; i++) {
        struct pp_step step = pp_decoder_step(decoder, &edges[i]);
        bool rising = step.changed & step.levels & PP_BIT(PP_SCLK);

        /* Within one sample, data counts as having come before the clock. */
        if (step.changed & PP_BIT(PP_SDIN)) {
            pp_measure_since(decoder, PP_T_DHW, spi->data_latched,
                             pp_step_start(&step, PP_BIT(PP_SDIN)));
            spi->data_latched = PP_NEVER;
            spi->data_moved = step.tick;
        }
        if (step.changed & PP_BIT(PP_DC)) {
            pp_measure_since(decoder, PP_T_AH, spi->dc_latched,
                             pp_step_start(&step, PP_BIT(PP_DC)));
            spi->dc_latched = PP_NEVER;
            spi->dc_moved = step.tick;
        }
        if (step.changed & LISTENING_MASK)
            change_selection(decoder, &step);
        if (!is_listening(step.levels)) {
            *(pp_is_awake(step.levels) ? &decoder->clocks_deselected : &decoder->clocks_in_reset) +=
                rising;
            continue;
        }
        if (decoder->setup.timed_roles)
            pp_decoder_time_transit(decoder, &step);
        if (rising)
            clock_rises(decoder, &step);
        else if (step.changed & PP_BIT(PP_SCLK))
            clock_falls(decoder, &step);
    }
}
