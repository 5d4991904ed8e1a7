/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "harness/api/panelproof.h"

#include <math.h>
#include <signal.h>
#include <string.h>
#include <sys/prctl.h>

#include "decoders/base/paths.h"
#include "harness/judge/check.h"
#include "reports/report.h"

struct pp_result {
    json_t *report;
    char *json, *error;
    GString *explanation;
};

/* Takes both. */
static struct pp_result *new_result(json_t *report, GError *error)
{
    struct pp_result *result = g_new0(struct pp_result, 1);

    result->report = report;
    result->json = report ? json_dumps(report, JSON_REAL_PRECISION(13)) : NULL;
    if (error || pp_get(report, "rig_fault"))
        result->error = g_strdup(error ? error->message : pp_get_text(report, "rig_fault"));
    result->explanation = g_string_new(NULL);
    g_clear_error(&error);
    return result;
}

struct pp_result *pp_check_capture(const char *capture, const char *module, const char *bus,
                                   const char *map, const char *expected_png)
{
    GError *error = NULL;
    g_autoptr(pp_datasheet) sheet = pp_datasheet_load(module ? module : "", bus, NULL, &error);
    g_autoptr(pp_picture) expected =
        sheet && expected_png ? pp_picture_read(expected_png, &error) : NULL;
    struct pp_check_request request = {.paths = (const char *const[]){capture, NULL},
                                       .sheet = sheet,
                                       .map = map,
                                       .expected = expected,
                                       .expected_path = expected_png};
    json_t *report = error ? NULL : pp_check(&request, &error);

    return new_result(report, error);
}

struct pp_result *pp_result_open(const char *path)
{
    GError *error = NULL;
    json_t *report = pp_report_load(path, &error);

    return new_result(report, error);
}

static void die_with_parent(void *unused)
{
    (void)unused;
    prctl(PR_SET_PDEATHSIG, SIGTERM);
}

static struct pp_result *open_only_run(const char *out)
{
    g_autofree char *path = g_build_filename(out, "summary.json", NULL);
    g_autoptr(json_t) summary = json_load_file(path, 0, NULL);
    g_autofree char *folder = g_build_filename(
        out, pp_get_text(json_array_get(pp_get(summary, "runs"), 0), "folder"), NULL);
    GError *error = NULL;

    if (json_array_size(pp_get(summary, "runs")) == 1)
        return pp_result_open(folder);
    pp_bad_input(&error, "%s: the run did not yield exactly one report; give --module and --bus",
                 out);
    return new_result(NULL, error);
}

struct pp_result *pp_run_program(const char *const *arguments, const char *out)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_autofree char *program = pp_program_path();
    g_autofree char *complaint = NULL;
    g_auto(GStrv) argv = NULL;
    GError *error = NULL;
    int status;

    g_strv_builder_add_many(builder, program, arguments[0], "--out", out, NULL);
    g_strv_builder_addv(builder, (const char **)arguments + !!arguments[0]);
    argv = g_strv_builder_end(builder);
    if (!g_spawn_sync(NULL, argv, NULL, G_SPAWN_STDOUT_TO_DEV_NULL, die_with_parent, NULL, NULL,
                      &complaint, &status, &error))
        return new_result(NULL, error);
    if (WIFEXITED(status) && WEXITSTATUS(status) != PP_ERROR_INPUT &&
        WEXITSTATUS(status) < PP_ERROR_RIG)
        return !strcmp(arguments[0], "run") ? open_only_run(out) : pp_result_open(out);
    pp_bad_input(&error, "%s", *complaint ? g_strchomp(complaint) : "panelproof was killed");
    return new_result(NULL, error);
}

void pp_result_free(struct pp_result *result)
{
    if (!result)
        return;
    json_decref(result->report);
    g_string_free(result->explanation, TRUE);
    g_free(result->json);
    g_free(result->error);
    g_free(result);
}

static enum pp_verdict verdict_of(const json_t *judged)
{
    static const char *const names[] = {"pass",    "fail",          "inconclusive",
                                        "warning", "not_exercised", "not_measurable"};
    int verdict = PP_VERDICT_PASS;

    while (verdict < PP_VERDICT_ERROR && !pp_has_text(judged, "verdict", names[verdict]))
        verdict++;
    return verdict;
}

static bool is_covered(const json_t *check, const char *rule)
{
    const char *id = pp_get_text(check, "id");

    return !rule || !strcmp(id, rule) ||
           (g_str_has_prefix(id, rule) && id[strlen(rule)] == '.' && !pp_get(check, "waiver"));
}

enum pp_verdict pp_result_verdict(const struct pp_result *result, const char *rule)
{
    static const int rank[] = {
        [PP_VERDICT_NOT_MEASURABLE] = 1, [PP_VERDICT_NOT_EXERCISED] = 2, [PP_VERDICT_PASS] = 3,
        [PP_VERDICT_WARNING] = 4,        [PP_VERDICT_INCONCLUSIVE] = 5,  [PP_VERDICT_FAIL] = 6,
        [PP_VERDICT_ERROR] = 0};
    enum pp_verdict worst = PP_VERDICT_ERROR;
    json_t *check;
    size_t i;

    if (result->error || !rule)
        return result->error ? PP_VERDICT_ERROR : verdict_of(result->report);
    json_array_foreach (pp_get(result->report, "checks"), i, check)
        if (is_covered(check, rule) && rank[verdict_of(check)] > rank[worst])
            worst = verdict_of(check);
    return worst;
}

const char *pp_result_explain(struct pp_result *result, const char *rule)
{
    enum pp_verdict verdict = pp_result_verdict(result, rule);
    GString *text = g_string_truncate(result->explanation, 0);
    json_t *check;
    size_t i;

    if (verdict == PP_VERDICT_ERROR)
        g_string_printf(text, result->error ? "%s" : "no rule '%s' applies to this module and bus",
                        result->error ? result->error : rule);
    json_array_foreach (pp_get(result->report, "checks"), i, check) {
        if (!is_covered(check, rule) || verdict_of(check) != verdict)
            continue;
        g_string_append_printf(text, "%s%s: %s. %s", text->len ? "\n" : "",
                               pp_get_text(check, "id"), pp_label_verdict(check).text,
                               pp_get_text(check, "message"));
        if (!isnan(pp_get_number(check, "worst.at_s")))
            g_string_append_printf(text, " At %s.",
                                   pp_label_time(pp_get_number(check, "worst.at_s")).text);
        g_string_append_printf(text, " [%s] %s", pp_get_text(check, "source"),
                               pp_get_text(check, "advice"));
    }
    return text->str;
}

const char *pp_result_json(const struct pp_result *result)
{
    return result->json;
}
