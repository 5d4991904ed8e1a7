/* SPDX-License-Identifier: GPL-3.0-or-later */
/* JUnit XML for Jenkins and GitLab. Only what was proved is a bare, passing test case. */
#include <math.h>

#include "reports/formats.h"

struct totals {
    size_t tests, failures, errors, skipped;
};

/* A warning is a skip as well: it is no pass, and must not break the build. */
static const char *element_for(const json_t *check, struct totals *totals)
{
    enum pp_tone tone = pp_tone_of(check);

    totals->tests++;
    totals->failures += tone == PP_TONE_FAIL;
    totals->errors += tone == PP_TONE_INCONCLUSIVE;
    totals->skipped += tone == PP_TONE_WARNING || tone == PP_TONE_MUTED;
    return tone == PP_TONE_PASS           ? NULL
           : tone == PP_TONE_FAIL         ? "failure"
           : tone == PP_TONE_INCONCLUSIVE ? "error"
                                          : "skipped";
}

static void append_attribute(GString *out, const char *name, const char *value)
{
    g_string_append_printf(out, " %s=\"", name);
    pp_append_markup(out, value);
    g_string_append_c(out, '"');
}

static void append_detail(GString *out, const char *lead, const char *text)
{
    if (!*text)
        return;
    g_string_append(out, lead);
    pp_append_markup(out, text);
    g_string_append_c(out, '\n');
}

static void append_case(GString *out, const char *suite, const json_t *check, struct totals *totals)
{
    const char *element = element_for(check, totals);
    g_autofree char *message =
        g_strdup_printf("%s: %s", pp_label_verdict(check).text, pp_get_text(check, "message"));

    g_string_append(out, "    <testcase");
    append_attribute(out, "classname", suite);
    append_attribute(out, "name", pp_get_text(check, "id"));
    if (!element) {
        g_string_append(out, " time=\"0\"/>\n");
        return;
    }
    g_string_append_printf(out, " time=\"0\">\n      <%s", element);
    append_attribute(out, "message", message);
    g_string_append_c(out, '>');
    append_detail(out, "", pp_get_text(check, "message"));
    append_detail(out, "At: ",
                  isnan(pp_get_number(check, "worst.at_s"))
                      ? ""
                      : pp_label_time(pp_get_number(check, "worst.at_s")).text);
    append_detail(out, "Fix: ", pp_get_text(check, "advice"));
    append_detail(out, "Waived: ", pp_get_text(check, "waiver"));
    append_detail(out, "Source: ", pp_get_text(check, "source"));
    g_string_append_printf(out, "</%s>\n    </testcase>\n", element);
}

static void append_suite(GString *out, const struct pp_listed *listed, struct totals *all)
{
    const json_t *report = listed->report;
    g_autofree char *name =
        listed->folder
            ? g_strdup(listed->folder)
            : g_strdup_printf(
                  "%s/%s",
                  pp_get_text(report, *pp_get_text(report, "module") ? "module" : "limits"),
                  pp_get_text(report, "bus"));
    g_autoptr(GString) cases = g_string_new(NULL);
    g_autoptr(json_t) fault = json_pack("{ss ss ss}", "id", "rig", "verdict", "inconclusive",
                                        "message", pp_get_text(report, "rig_fault"));
    struct totals totals = {0};
    json_t *check;
    size_t i;

    /* Jenkins splits a class name at its dots. */
    g_strdelimit(g_strdelimit(name, ".", '_'), "/", '.');
    if (pp_get(report, "rig_fault"))
        append_case(cases, name, fault, &totals);
    json_array_foreach (pp_get(report, "checks"), i, check)
        append_case(cases, name, check, &totals);
    g_string_append(out, "  <testsuite");
    append_attribute(out, "name", name);
    g_string_append_printf(out,
                           " tests=\"%zu\" failures=\"%zu\" errors=\"%zu\" skipped=\"%zu\" "
                           "time=\"0\">\n    <properties>\n",
                           totals.tests, totals.failures, totals.errors, totals.skipped);
    for (const char *const *key = (const char *const[]){"id", "origin", "decision", "date", NULL};
         *key; key++) {
        g_string_append_printf(out, "      <property name=\"%s\"", *key);
        append_attribute(out, "value", pp_get_text(report, *key));
        g_string_append(out, "/>\n");
    }
    g_string_append_printf(out, "    </properties>\n%s  </testsuite>\n", cases->str);
    all->tests += totals.tests;
    all->failures += totals.failures;
    all->errors += totals.errors;
}

GString *pp_render_junit(const struct pp_listed *reports, size_t count)
{
    g_autoptr(GString) suites = g_string_new(NULL);
    GString *out = g_string_new("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    struct totals all = {0};

    for (size_t i = 0; i < count; i++)
        append_suite(suites, &reports[i], &all);
    g_string_append_printf(out,
                           "<testsuites name=\"panelproof\" tests=\"%zu\" failures=\"%zu\" "
                           "errors=\"%zu\">\n%s</testsuites>\n",
                           all.tests, all.failures, all.errors, suites->str);
    return out;
}
