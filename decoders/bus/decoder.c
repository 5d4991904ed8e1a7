/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decoders/bus/state.h"
#include "decoders/capture/glitch.h"

struct pp_decoder *pp_decoder_new(const struct pp_decoder_setup *setup,
                                  const struct pp_timebase *timebase)
{
    struct pp_decoder *decoder = g_new0(struct pp_decoder, 1);

    decoder->setup = *setup;
    decoder->tied = (PP_RESTING_HIGH & ~setup->roles) | (setup->raw ? PP_AWAKE : 0);
    decoder->traffic.tightest_bit.setup = INT64_MAX;
    if (setup->bus == PP_I2C)
        pp_i2c_begin(decoder, timebase);
    return decoder;
}

void pp_decoder_free(struct pp_decoder *decoder)
{
    if (decoder)
        g_free(decoder->spike_filter);
    g_free(decoder);
}

void pp_decoder_flush(struct pp_decoder *decoder)
{
    struct pp_traffic *traffic = &decoder->traffic;

    const struct pp_word *first = decoder->words, *end = first + decoder->word_count;

    if (decoder->word_count > decoder->event_count) {
        while (first->kind > PP_WORD_READ)
            first++;
        while (end[-1].kind > PP_WORD_READ)
            end--;
        traffic->first = traffic->words ? traffic->first : first->tick;
        traffic->last = end[-1].tick;
        traffic->words += decoder->word_count - decoder->event_count;
    }
    if (decoder->word_count && decoder->setup.words)
        decoder->setup.words(decoder->setup.context, decoder->words, decoder->word_count);
    decoder->word_count = decoder->event_count = 0;
}

void pp_decoder_time_transit(struct pp_decoder *decoder, const struct pp_step *step)
{
    uint32_t moved = step->changed & decoder->setup.timed_roles & ~PP_AWAKE;

    if (moved & step->levels)
        pp_measure_add(decoder->setup.measures, PP_T_R, step->tick - step->edge->rise, step->tick);
    if (moved & ~step->levels)
        pp_measure_add(decoder->setup.measures, PP_T_F, step->tick - step->edge->fall, step->tick);
}

void pp_decoder_undefined(struct pp_decoder *decoder, int64_t tick)
{
    pp_findings_add(decoder->setup.findings,
                    (struct pp_cause){PP_UNDEFINED_LEVEL, PP_UNDECIDED, 0, tick, 0},
                    "Drive data and D/C to 0 or 1 at every latching edge.",
                    "A line is undefined (x or z) where it is latched, so the word is unknown; its "
                    "last level was used.");
}

void pp_decoder_edges(struct pp_decoder *decoder, const struct pp_edge *edges, size_t count)
{
    enum pp_bus_type bus = decoder->setup.bus;

    if (!decoder->started) {
        decoder->started = true;
        decoder->levels = edges[0].levels | decoder->tied;
        pp_supervisor_begin(decoder, edges[0].tick);
        pp_spi_begin(decoder);
        pp_parallel_begin(decoder);
    }
    if (decoder->spike_filter)
        pp_glitch_filter_feed(decoder->spike_filter, edges, count);
    else if (bus == PP_I2C)
        pp_i2c_edges(decoder, edges, count);
    else if (pp_bus_is_parallel(bus))
        pp_parallel_edges(decoder, edges, count);
    else
        pp_spi_edges(decoder, edges, count);
    pp_decoder_flush(decoder);
    pp_excerpt_edges(&decoder->history, decoder->setup.measures, edges, count);
}

void pp_decoder_burst(struct pp_decoder *decoder, const struct pp_burst *burst)
{
    pp_spi_burst(decoder, burst);
    pp_decoder_flush(decoder);
    pp_excerpt_burst(&decoder->history, decoder->setup.measures, burst);
}

static void explain_silence(struct pp_decoder *decoder)
{
    struct pp_findings *findings = decoder->setup.findings;
    struct pp_cause cause = {PP_TRAFFIC, PP_UNDECIDED, 0, PP_NEVER, 0};

    if (decoder->clocks_in_reset > MAX(decoder->clocks_deselected, 7))
        pp_findings_add(findings, cause,
                        "Release RES and power the display before sending, or correct --map.",
                        "No word reached the display: all %" G_GUINT64_FORMAT
                        " clocks came while RES or VDD was low.",
                        decoder->clocks_in_reset);
    else if (decoder->clocks_deselected > 7)
        pp_findings_add(findings, cause, "Drive CS low while sending, or correct --map.",
                        "No word reached the display: all %" G_GUINT64_FORMAT
                        " clocks came while CS was high.",
                        decoder->clocks_deselected);
    else
        pp_findings_add(findings, cause,
                        "Check the probes, the ground lead, --bus and --map, and capture while the "
                        "firmware sends.",
                        "The capture holds no traffic for the display, so nothing is proved.");
}

const struct pp_traffic *pp_decoder_finish(struct pp_decoder *decoder)
{
    struct pp_topic_record *topics = decoder->setup.findings->of;

    if (decoder->spike_filter)
        pp_glitch_filter_finish(decoder->spike_filter);
    if (decoder->setup.bus == PP_I2C)
        pp_i2c_finish(decoder);
    pp_spi_finish(decoder);
    if (decoder->started)
        pp_supervisor_settle(decoder, PP_NEVER);
    pp_decoder_flush(decoder);
    pp_excerpt_edges(&decoder->history, decoder->setup.measures, NULL, 0);
    if (!decoder->traffic.words)
        explain_silence(decoder);
    topics[PP_TRAFFIC].checked = topics[PP_PARTIAL_WORD].checked = decoder->traffic.words;
    topics[PP_UNDEFINED_LEVEL].checked = topics[PP_STROBES].checked = decoder->traffic.words;
    return &decoder->traffic;
}
