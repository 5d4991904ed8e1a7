/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "reports/report.h"

#include <errno.h>
#include <math.h>
#include <string.h>

#define INPUT_ERROR g_quark_from_static_string("panelproof"), 2

static const char *const verdicts[] = {"fail",          "inconclusive",   "warning", "pass",
                                       "not_exercised", "not_measurable", NULL};

static const char *flaw_in(const json_t *report)
{
    const json_t *checks = pp_get(report, "checks");

    if (!json_is_integer(pp_get(report, "schema")) || !json_is_array(checks))
        return "not a panelproof report: 'schema' or 'checks' is missing";
    if (pp_get_number(report, "schema") != PP_REPORT_SCHEMA)
        return "its schema is not version 1; upgrade panelproof";
    if (!pp_has_text(report, "verdict", "pass") && !pp_has_text(report, "verdict", "fail") &&
        !pp_has_text(report, "verdict", "inconclusive"))
        return "'verdict' is not pass, fail or inconclusive";
    for (size_t i = 0; i < json_array_size(checks); i++) {
        const json_t *check = json_array_get(checks, i);

        if (!*pp_get_text(check, "id") || !g_strv_contains(verdicts, pp_get_text(check, "verdict")))
            return "a check has no id, or an unknown verdict";
        if (pp_has_text(report, "verdict", "pass") && pp_tone_of(check) > PP_TONE_WARNING)
            return "it says pass, but one of its checks does not";
    }
    return NULL;
}

json_t *pp_report_load(const char *path, GError **error)
{
    g_autofree char *file = g_file_test(path, G_FILE_TEST_IS_DIR)
                                ? g_build_filename(path, "report.json", NULL)
                                : g_strdup(path);
    json_error_t cause;
    g_autoptr(json_t) report = json_load_file(file, 0, &cause);

    if (!report && json_error_code(&cause) == json_error_cannot_open_file)
        g_set_error(error, INPUT_ERROR, "%s: %s", file, g_strerror(errno));
    else if (!report)
        g_set_error(error, INPUT_ERROR, "%s:%d: not valid JSON: %s", file, cause.line, cause.text);
    else if (flaw_in(report))
        g_set_error(error, INPUT_ERROR, "%s: %s", file, flaw_in(report));
    else
        return g_steal_pointer(&report);
    return NULL;
}

json_t *pp_get(const json_t *object, const char *key)
{
    for (const char *dot; (dot = strchr(key, '.')); key = dot + 1)
        object = json_object_getn(object, key, (size_t)(dot - key));
    return json_object_get(object, key);
}

const char *pp_get_text(const json_t *object, const char *key)
{
    const char *text = json_string_value(pp_get(object, key));

    return text ? text : "";
}

double pp_get_number(const json_t *object, const char *key)
{
    const json_t *value = pp_get(object, key);

    return json_is_number(value) ? json_number_value(value) : NAN;
}

bool pp_has_text(const json_t *object, const char *key, const char *text)
{
    return !strcmp(pp_get_text(object, key), text);
}

GBytes *pp_get_png(const json_t *report, const char *key)
{
    size_t size;
    g_autofree guchar *bytes = g_base64_decode(pp_get_text(pp_get(report, "panel"), key), &size);

    return size > 8 && !memcmp(bytes, "\x89PNG", 4) ? g_bytes_new(bytes, size) : NULL;
}

json_t *pp_find_check(const json_t *report, const char *id)
{
    json_t *check;
    size_t i;

    json_array_foreach (pp_get(report, "checks"), i, check)
        if (pp_has_text(check, "id", id))
            return check;
    return NULL;
}

enum pp_tone pp_tone_of(const json_t *judged)
{
    static const enum pp_tone tones[] = {PP_TONE_FAIL, PP_TONE_INCONCLUSIVE, PP_TONE_WARNING,
                                         PP_TONE_PASS};

    for (size_t i = 0; i < G_N_ELEMENTS(tones); i++)
        if (pp_has_text(judged, "verdict", verdicts[i]))
            return pp_get(judged, "waiver") ? MIN(tones[i], PP_TONE_WARNING) : tones[i];
    return PP_TONE_MUTED;
}

bool pp_is_trouble(const json_t *check)
{
    return pp_tone_of(check) > PP_TONE_PASS;
}

static int urgency(const json_t *check)
{
    return pp_get(check, "follows_from") ? 0 : pp_get(check, "waiver") ? 1 : (int)pp_tone_of(check);
}

GPtrArray *pp_troubles(const json_t *report)
{
    GPtrArray *troubles = g_ptr_array_new();
    json_t *check;
    size_t i;

    for (int level = PP_TONE_FAIL; level >= 0; level--)
        json_array_foreach (pp_get(report, "checks"), i, check)
            if (pp_is_trouble(check) && urgency(check) == level)
                g_ptr_array_add(troubles, check);
    return troubles;
}

int pp_exit_status(const json_t *report)
{
    return pp_get(report, "rig_fault")              ? 4
           : pp_has_text(report, "verdict", "pass") ? 0
           : pp_has_text(report, "verdict", "fail") ? 1
                                                    : 3;
}

int pp_worse_status(int one, int other)
{
    static const int rank[] = {[0] = 0, [3] = 1, [1] = 2, [4] = 3, [2] = 4};

    return rank[one] > rank[other] ? one : other;
}

struct pp_label pp_label_tally(const json_t *report)
{
    struct pp_label label = {""};

    for (const char *const *verdict = verdicts; *verdict; verdict++) {
        size_t count = 0, used = strlen(label.text), i;
        json_t *check;

        json_array_foreach (pp_get(report, "checks"), i, check)
            count += pp_has_text(check, "verdict", *verdict);
        if (count)
            g_snprintf(label.text + used, sizeof label.text - used, "%s%zu %s", used ? ", " : "",
                       count, *verdict);
    }
    g_strdelimit(label.text, "_", ' ');
    return label;
}
