/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "harness/scenario/station.h"

#include "harness/rig/virtual.h"
#include "reports/files.h"

static void list_instrument(struct pp_station *station, const char *role, const char *maker,
                            const char *model, const char *serial)
{
    g_autofree char *name = g_strdup_printf("%s%s %s", pp_bench_identity() ? "simulated " : "",
                                            maker ? maker : "", model ? model : "");
    g_autofree char *valid_name = g_utf8_make_valid(name, -1);
    g_autofree char *valid_serial = serial ? g_utf8_make_valid(serial, -1) : NULL;

    json_array_append_new(
        json_object_get(station->provenance, "instruments"),
        json_pack("{ss ss ss?}", "role", role, "name", valid_name, "serial", valid_serial));
}

bool pp_station_open(struct pp_station *station, bool with_adapter)
{
    const struct pp_session *session = station->session;
    const struct pp_rig *rig = session->rig;
    const struct sr_dev_inst *device;
    /* libsigrok's demo device is no more hardware than the bench is. */
    bool simulated = pp_bench_identity() || !g_strcmp0(rig->analyzer.driver, "demo");

    station->provenance = json_pack("{si sb ss sf sf s[]}", "format", 1, "virtual", simulated,
                                    "rig", rig->name, "timebase_error_ppm", rig->analyzer.error_ppm,
                                    "skew_ns", rig->analyzer.skew_ns, "instruments");
    /* A capture from an earlier run must not pass for this one's. */
    pp_remove_files(session->folder, PP_CAPTURE_NAME);
    station->lines = pp_lines_open(rig, with_adapter, &station->trouble);
    if (!station->lines)
        return false;
    if (with_adapter)
        list_instrument(station, "adapter", "FTDI", pp_ftdi_name(rig->adapter.chip),
                        pp_adapter_serial(pp_lines_adapter(station->lines)));
    station->analyzer =
        pp_analyzer_open(rig, pp_rig_wires_of(rig, session->sheet->bus), false, &station->trouble);
    if (!station->analyzer)
        return false;
    device = pp_analyzer_instrument(station->analyzer)->device;
    list_instrument(station, "analyzer", sr_dev_inst_vendor_get(device),
                    sr_dev_inst_model_get(device), sr_dev_inst_sernum_get(device));
    return true;
}

bool pp_station_start(struct pp_station *station)
{
    station->recorder = pp_recorder_new(station->session->folder, &station->trouble);
    return station->recorder &&
           pp_analyzer_start(station->analyzer, station->recorder, &station->trouble);
}

void pp_station_stop(struct pp_station *station)
{
    g_autofree char *path = g_build_filename(station->session->folder, PP_CAPTURE_NAME, NULL);
    g_autofree char *provenance = json_dumps(station->provenance, 0);

    if (!station->recorder)
        return;
    pp_analyzer_stop(station->analyzer, &station->trouble);
    pp_recorder_save(station->recorder, path, pp_analyzer_instrument(station->analyzer)->rate_hz,
                     provenance, &station->trouble);
    g_clear_pointer(&station->recorder, pp_recorder_free);
}

static json_t *judge(struct pp_station *station, pp_word_sink *tap, void *context)
{
    const struct pp_session *session = station->session;
    g_autofree char *path = g_build_filename(session->folder, PP_CAPTURE_NAME, NULL);
    struct pp_check_request request = {.paths = (const char *const[]){path, NULL},
                                       .shown_path = PP_CAPTURE_NAME,
                                       .sheet = session->sheet,
                                       .expected = session->picture,
                                       .expected_path = session->picture_path,
                                       .judging = session->judging,
                                       .tap = tap,
                                       .tap_context = context};

    return pp_check(&request, &station->trouble);
}

json_t *pp_station_conclude(struct pp_station *station, pp_word_sink *tap, void *context,
                            GError **error)
{
    g_autoptr(json_t) report = NULL;

    g_clear_pointer(&station->analyzer, pp_analyzer_free);
    g_clear_pointer(&station->lines, pp_lines_free);
    if (!station->trouble)
        report = judge(station, tap, context);
    if (report && pp_get_number(report, "traffic.words") < (double)station->words_sent)
        pp_rig_fault(
            &station->trouble,
            "the capture holds only %.0f of the %" G_GUINT64_FORMAT
            " words sent: it is too short, or a wire is loose; 'panelproof doctor' tests them",
            pp_get_number(report, "traffic.words"), station->words_sent);
    if (station->trouble) {
        g_clear_pointer(&report, json_decref);
        if (station->trouble->code == PP_ERROR_RIG)
            report = pp_fault_report(station->session->sheet, &station->session->judging,
                                     station->provenance, station->trouble->message);
        else
            pp_bad_input(error, "%s", station->trouble->message);
    }
    g_clear_error(&station->trouble);
    json_decref(station->provenance);
    return g_steal_pointer(&report);
}
