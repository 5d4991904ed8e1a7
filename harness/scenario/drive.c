/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A session in which the reference driver drives the panel. */
#include "harness/rig/wire_check.h"
#include "harness/scenario/station.h"

/* Holds the words in the capture against those that were sent. */
struct audit {
    const GByteArray *sent;
    size_t matched;
    GError **trouble;
};

static void audit_words(void *context, const struct pp_word *words, size_t count)
{
    struct audit *audit = context;

    for (const struct pp_word *word = words; word < words + count && !*audit->trouble; word++) {
        const uint8_t *sent = audit->sent->data + 2 * audit->matched;

        if (word->kind > PP_WORD_READ)
            continue;
        if (2 * audit->matched == audit->sent->len || sent[0] != word->kind ||
            sent[1] != word->value)
            pp_rig_fault(audit->trouble,
                         "the analyzer and the adapter disagree from word %zu on: a wire is loose, "
                         "noisy or too long; 'panelproof doctor' tests them",
                         audit->matched + 1);
        audit->matched++;
    }
}

static bool wires_are_sound(struct pp_station *station)
{
    const struct pp_rig *rig = station->session->rig;
    enum pp_bus_type bus = station->session->sheet->bus;
    struct pp_wiring_survey survey;
    g_autofree char *problems = NULL;

    /* Without a stream there is no looking at the wires; the audit of the words still holds. */
    if (!rig->analyzer.streaming)
        return pp_lines_power_off(station->lines, bus, &station->trouble);
    if (pp_survey_wiring(rig, station->lines, station->analyzer, bus, pp_rig_wires_of(rig, bus),
                         &survey, &station->trouble) &&
        survey.problems->len) {
        g_ptr_array_add(survey.problems, NULL);
        problems = g_strjoinv("; ", (char **)survey.problems->pdata);
        pp_rig_fault(&station->trouble, "%s", problems);
    }
    g_ptr_array_unref(survey.problems);
    return !station->trouble;
}

/* Display off, time to discharge, and only then the supply. With no adapter, RES turns it off. */
static void power_down(const struct pp_stage *stage)
{
    bool was_spoken_to = pp_transport_log(stage->transport)->len;

    pp_transport_insist(stage->transport);
    if (was_spoken_to && pp_display_power_down(stage->display)) {
        pp_lines_drive(stage->lines, PP_BIT(PP_RES), 0, NULL);
        pp_sleep(PP_DISCHARGE_S, NULL);
    }
    pp_lines_power_off(stage->lines, stage->sheet->bus, NULL);
}

static GByteArray *perform(struct pp_station *station, pp_scenario *scenario, double hold_s)
{
    const struct pp_session *session = station->session;
    const struct pp_rig *rig = session->rig;
    struct pp_resolution resolution = {1e9 / pp_analyzer_instrument(station->analyzer)->rate_hz,
                                       rig->analyzer.skew_ns, rig->analyzer.error_ppm};
    g_autoptr(pp_transport) transport =
        pp_transport_new(station->lines, session->sheet, resolution, session->stop);
    g_autoptr(pp_display) display = pp_display_new(session->sheet, pp_transport_bus(transport));
    struct pp_stage stage = {rig,     session->sheet,   station->lines,   transport,
                             display, session->picture, &station->trouble};
    bool performed = pp_station_start(station) && scenario(&stage);
    const GByteArray *log;
    GByteArray *sent;

    if (pp_transport_finish(transport, &station->trouble) && !performed)
        pp_bad_input(&station->trouble,
                     "%s: the reference driver cannot address a glass of this size",
                     session->sheet->path);
    log = pp_transport_log(transport);
    sent = g_byte_array_append(g_byte_array_new(), log->data, log->len);
    station->words_sent = sent->len / 2;
    /* A good capture ends with the picture on the glass; a spoilt one shows the power-down. */
    if (!station->trouble)
        pp_station_stop(station);
    if (!station->trouble && session->holding)
        session->holding();
    if (!station->trouble)
        pp_sleep(hold_s, session->stop);
    power_down(&stage);
    pp_station_stop(station);
    return sent;
}

json_t *pp_session_drive(const struct pp_session *session, pp_scenario *scenario, double hold_s,
                         GError **error)
{
    struct pp_station station = {.session = session};
    g_autoptr(GByteArray) sent = NULL;
    struct audit audit = {.trouble = &station.trouble};

    if (!pp_rig_can_drive(session->rig, session->sheet->bus, error) ||
        !pp_rig_can_probe(session->rig, session->sheet->bus, error))
        return NULL;
    if (pp_station_open(&station, true) && wires_are_sound(&station))
        sent = perform(&station, scenario, hold_s);
    audit.sent = sent;
    return pp_station_conclude(&station, audit_words, &audit, error);
}
