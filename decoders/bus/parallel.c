/* SPDX-License-Identifier: GPL-3.0-or-later */
/*
 * The 8080 and 6800 buses. A cycle lasts while CS and the strobe are both active, so either of
 * them can be the one that latches.
 */
#include "decoders/bus/state.h"

#define MODE_LINES (PP_BIT(PP_DC) | PP_BIT(PP_RW))
#define STROBES (PP_BIT(PP_WR) | PP_BIT(PP_RD) | PP_BIT(PP_E))

static inline enum pp_cycle strobed(const struct pp_decoder *decoder, uint32_t levels)
{
    if (decoder->setup.bus == PP_6800)
        return !(levels & PP_BIT(PP_E)) ? PP_NO_CYCLE
               : levels & PP_BIT(PP_RW) ? PP_READ_CYCLE
                                        : PP_WRITE_CYCLE;
    return !(levels & PP_BIT(PP_WR))   ? PP_WRITE_CYCLE
           : !(levels & PP_BIT(PP_RD)) ? PP_READ_CYCLE
                                       : PP_NO_CYCLE;
}

static inline enum pp_cycle cycle_at(const struct pp_decoder *decoder, uint32_t levels)
{
    return pp_is_awake(levels) && !(levels & PP_BIT(PP_CS)) ? strobed(decoder, levels)
                                                            : PP_NO_CYCLE;
}

void pp_parallel_begin(struct pp_decoder *decoder)
{
    struct pp_parallel *bus = &decoder->parallel;

    bus->began = bus->ended = bus->selected_at = bus->deselected_at = bus->strobe_fell = PP_NEVER;
    bus->data_moved = bus->mode_moved = bus->data_latched = bus->mode_latched = bus->strobe_rose =
        PP_NEVER;
    bus->cycle = cycle_at(decoder, decoder->levels);
    bus->last_cycle = PP_NO_CYCLE;
    decoder->traffic.runs.edges = 0;
}

static enum pp_interval width_interval(const struct pp_decoder *decoder, bool by_cs)
{
    bool reading = decoder->parallel.cycle == PP_READ_CYCLE;

    if (decoder->setup.bus == PP_8080)
        return reading ? PP_T_PWLR : by_cs ? PP_T_PWLW_BY_CS : PP_T_PWLW;
    if (by_cs)
        return reading ? PP_T_PWCSL_READ : PP_T_PWCSL;
    return reading ? PP_T_PWCSL_READ_BY_E : PP_T_PWCSL_BY_E;
}

static enum pp_interval gap_interval(const struct pp_decoder *decoder)
{
    const struct pp_parallel *bus = &decoder->parallel;

    if (decoder->setup.bus == PP_6800)
        return bus->began_by_cs && bus->ended_by_cs ? PP_T_PWCSH : PP_T_PWCSH_BY_E;
    return bus->cycle == PP_READ_CYCLE ? PP_T_PWHR : bus->ended_by_cs ? PP_T_PWHW_BY_CS : PP_T_PWHW;
}

/* Where both move in one sample, credit the line that the datasheet makes the strobe. */
static bool moved_by_cs(const struct pp_decoder *decoder, const struct pp_step *step)
{
    return step->changed & PP_BIT(PP_CS) &&
           (decoder->setup.bus == PP_6800 || !(step->changed & STROBES));
}

static void begin_cycle(struct pp_decoder *decoder, const struct pp_step *step, enum pp_cycle cycle)
{
    struct pp_parallel *bus = &decoder->parallel;
    int64_t start = pp_step_start(step, STROBES | PP_BIT(PP_CS));

    bus->cycle = cycle;
    /* With both strobes low, the end of one cycle uncovers another, whose start is long past. */
    if (cycle_at(decoder, step->levels ^ step->changed) &&
        !(step->changed & ~step->levels & STROBES)) {
        bus->began = PP_NEVER;
        return;
    }
    bus->began_by_cs = moved_by_cs(decoder, step);
    pp_measure_since(decoder, PP_T_CYCLE, bus->began, step->tick);
    pp_runs_add(&decoder->traffic.runs, step->tick);
    pp_measure_since(decoder, gap_interval(decoder), bus->ended, start);
    pp_measure_since(decoder, PP_T_AS, bus->mode_moved, start);
    if (!bus->began_by_cs) {
        pp_measure_since(decoder, PP_T_CS, bus->selected_at, start);
        if (cycle == PP_WRITE_CYCLE && !bus->ended_by_cs)
            pp_measure_since(decoder, PP_T_CSF, bus->deselected_at, start);
    }
    bus->began = step->tick;
    bus->selected_at = bus->deselected_at = bus->mode_moved = bus->mode_latched = bus->strobe_rose =
        PP_NEVER;
}

static void emit_cycle(struct pp_decoder *decoder, const struct pp_step *step)
{
    const struct pp_parallel *bus = &decoder->parallel;
    /* Hold times are far shorter than set-up times, so a change in this very sample came after. */
    uint32_t latched = step->levels ^ step->changed;

    if (decoder->setup.raw) {
        if (bus->cycle == PP_WRITE_CYCLE)
            pp_decoder_emit(decoder, PP_WORD_DATA, latched, step->tick);
        return;
    }
    if (latched & PP_DC_UNDEFINED || (latched & PP_DATA_UNDEFINED && bus->cycle == PP_WRITE_CYCLE))
        pp_decoder_undefined(decoder, step->tick);
    if (decoder->supervisor.waiting && bus->began != PP_NEVER)
        pp_supervisor_settle(decoder, bus->began);
    if (bus->cycle == PP_WRITE_CYCLE)
        pp_decoder_emit(decoder, latched & PP_BIT(PP_DC) ? PP_WORD_DATA : PP_WORD_COMMAND, latched,
                        step->tick);
    else if (latched & PP_BIT(PP_DC) && !(latched & PP_DATA_UNDEFINED))
        pp_decoder_emit(decoder, PP_WORD_READ, latched, step->tick);
}

static void end_cycle(struct pp_decoder *decoder, const struct pp_step *step)
{
    struct pp_parallel *bus = &decoder->parallel;
    int64_t start = pp_step_start(step, STROBES | PP_BIT(PP_CS));
    bool by_cs = moved_by_cs(decoder, step);

    pp_measure_since(
        decoder,
        width_interval(decoder, by_cs && (bus->began_by_cs || decoder->setup.bus == PP_8080)),
        bus->began, start);
    if (bus->cycle == PP_WRITE_CYCLE)
        pp_measure_since(decoder, PP_T_DSW, bus->data_moved, start);
    else if (bus->data_moved != PP_NEVER && bus->data_moved >= bus->began)
        pp_measure_since(decoder, PP_T_ACC, bus->began, bus->data_moved);
    /* The strobe latched, yet it had fallen before CS did. */
    if (bus->began_by_cs && !by_cs && bus->strobe_fell > bus->ended)
        pp_measure_since(decoder, PP_T_CS, bus->began, bus->strobe_fell);
    emit_cycle(decoder, step);
    bus->ended = bus->data_latched = bus->mode_latched = step->tick;
    bus->strobe_rose = by_cs ? PP_NEVER : step->tick;
    bus->ended_by_cs = by_cs;
    bus->data_moved = PP_NEVER;
    bus->last_cycle = bus->cycle;
    bus->cycle = PP_NO_CYCLE;
}

static inline void lines_move(struct pp_decoder *decoder, const struct pp_step *step)
{
    struct pp_parallel *bus = &decoder->parallel;

    if (step->changed & PP_DATA_BUS) {
        pp_measure_since(decoder, bus->last_cycle == PP_READ_CYCLE ? PP_T_DHR : PP_T_DHW,
                         bus->data_latched, pp_step_start(step, PP_DATA_BUS));
        bus->data_latched = PP_NEVER;
        bus->data_moved = step->tick;
    }
    if (step->changed & MODE_LINES) {
        pp_measure_since(decoder, PP_T_AH, bus->mode_latched, pp_step_start(step, MODE_LINES));
        bus->mode_latched = PP_NEVER;
        bus->mode_moved = step->tick;
        /* Inside a cycle it comes too late for set-up. */
        if (bus->cycle != PP_NO_CYCLE && bus->began != PP_NEVER)
            pp_measure_since(decoder, PP_T_AS, step->tick, bus->began);
    }
}

static void control_moves(struct pp_decoder *decoder, const struct pp_step *step)
{
    struct pp_parallel *bus = &decoder->parallel;
    bool strobe = strobed(decoder, step->levels),
         was_strobe = strobed(decoder, step->levels ^ step->changed);

    if (strobe && !was_strobe) {
        bus->strobe_fell = step->tick;
        decoder->clocks_deselected += (step->levels & PP_BIT(PP_CS)) != 0;
    }
    if (step->changed & step->levels & PP_BIT(PP_CS)) {
        pp_measure_since(decoder, bus->last_cycle == PP_READ_CYCLE ? PP_T_CSH : PP_T_CSF,
                         bus->strobe_rose, pp_step_start(step, PP_BIT(PP_CS)));
        bus->strobe_rose = PP_NEVER;
        bus->deselected_at = bus->ended != PP_NEVER ? step->tick : PP_NEVER;
    } else if (step->changed & PP_BIT(PP_CS)) {
        bus->selected_at = step->tick;
    }
    /* CS ended a read, and RD rises only now. */
    if (was_strobe && !strobe && bus->ended_by_cs && bus->last_cycle == PP_READ_CYCLE &&
        bus->strobe_fell <= bus->began && bus->ended < step->tick)
        pp_measure_since(decoder, PP_T_CSH, step->tick, bus->ended);
    if (decoder->setup.bus == PP_8080 &&
        step->changed & ~step->levels & (STROBES | PP_BIT(PP_CS)) &&
        !(step->levels & (PP_BIT(PP_WR) | PP_BIT(PP_RD) | PP_BIT(PP_CS))))
        pp_findings_add(decoder->setup.findings,
                        (struct pp_cause){PP_STROBES, PP_BROKEN, 0, step->tick, 0},
                        "Keep RD high while writing; tie it high if it is not used.",
                        "WR and RD are low together, so host and display both drive the data bus.");
}

void pp_parallel_edges(struct pp_decoder *decoder, const struct pp_edge *edges, size_t count)
{
    struct pp_parallel *bus = &decoder->parallel;

    for (size_t i = 0; i < count; i++) {
        struct pp_step step = pp_decoder_step(decoder, &edges[i]);
        enum pp_cycle cycle = cycle_at(decoder, step.levels);

        if (step.changed & PP_AWAKE) {
            pp_supervisor_step(decoder, &step);
            pp_parallel_begin(decoder);
            continue;
        }
        if (!pp_is_awake(step.levels)) {
            decoder->clocks_in_reset += (step.changed & step.levels & STROBES) != 0;
            continue;
        }
        if (decoder->setup.timed_roles && !(step.levels & ~step.changed & PP_BIT(PP_CS)))
            pp_decoder_time_transit(decoder, &step);
        /* R/W turning round inside a 6800 cycle latches nothing: it is late for set-up. */
        if (cycle && bus->cycle && decoder->setup.bus == PP_6800)
            bus->cycle = cycle;
        if (bus->cycle && cycle != bus->cycle)
            end_cycle(decoder, &step);
        lines_move(decoder, &step);
        if (step.changed & (STROBES | PP_BIT(PP_CS)))
            control_moves(decoder, &step);
        if (cycle && !bus->cycle)
            begin_cycle(decoder, &step, cycle);
        if (!decoder->setup.portable)
            i += pp_parallel_run(decoder, edges + i + 1, count - i - 1);
    }
}
