/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The verdict and the words of a rule that findings decide. */
#include "harness/judge/case.h"

static enum pp_judgement verdict_of(const struct pp_case *self, const struct pp_finding *finding)
{
    static const enum pp_judgement verdicts[] = {[PP_RISKY] = PP_IS_WARNING,
                                                 [PP_UNDECIDED] = PP_IS_INCONCLUSIVE,
                                                 [PP_BROKEN] = PP_IS_FAIL,
                                                 [PP_ROOT_CAUSE] = PP_IS_FAIL};
    bool rests_on_words = finding->cause.topic >= PP_PARTIAL_WORD;

    return MIN(verdicts[finding->cause.severity],
               self->unsure && rests_on_words ? PP_IS_INCONCLUSIVE : PP_IS_FAIL);
}

static const char *source_of(const struct pp_case *self, enum pp_topic topic)
{
    const struct pp_datasheet *sheet = self->sheet;

    if (topic == PP_LEVEL_HIGH || topic == PP_LEVEL_LOW)
        return sheet->limits.level_source;
    if (topic >= PP_UNKNOWN_COMMAND && topic <= PP_STRAY_DATA)
        return sheet->commands->source;
    if (topic == PP_PICTURE)
        return "the expected picture";
    if (topic == PP_CROSS_CHECK)
        return "libsigrokdecode";
    return topic == PP_TRAFFIC || topic == PP_SAMPLE_RATE || topic == PP_UNDEFINED_LEVEL
               ? "the capture"
               : sheet->document;
}

static const char *why_not_exercised(const struct pp_case *self, enum pp_topic topic)
{
    bool concerns_init = topic == PP_RESET_PRESENT || topic == PP_COVERAGE ||
                         (topic >= PP_INIT_PANEL && topic <= PP_RAM_BEFORE_ON);

    if (topic == PP_PICTURE && !self->request->expected)
        return "No picture was given with --expect.";
    if (topic == PP_CROSS_CHECK && !self->request->judging.cross_check)
        return "It was not asked for with --cross-check.";
    if (topic == PP_SAMPLE_RATE)
        return "The rate is not the file's own, or there are too few edges to test it.";
    return concerns_init && self->summary->began_mid_run
               ? "The capture begins mid-run, so it holds no init."
               : "The capture holds no occurrence.";
}

static char *why_passed(const struct pp_rule *rule, uint64_t checked)
{
    if (rule->topic == PP_CROSS_CHECK)
        return g_strdup_printf(
            "sigrok's decoder agrees on all %" G_GUINT64_FORMAT " words compared.", checked);
    if (rule->topic == PP_PICTURE)
        return g_strdup_printf("All %" G_GUINT64_FORMAT " pixels match.", checked);
    return g_strdup_printf("No fault in %" G_GUINT64_FORMAT " occurrence%s.", checked,
                           checked == 1 ? "" : "s");
}

static json_t *findings_json(const struct pp_case *self, const struct pp_topic_record *record)
{
    json_t *list = json_array();

    for (int severity = PP_ROOT_CAUSE; severity >= PP_RISKY; severity--) {
        for (const struct pp_finding *finding = record->findings;
             finding < record->findings + record->count; finding++) {
            if ((int)finding->cause.severity != severity)
                continue;
            json_array_append_new(
                list,
                json_pack("{ss so so so sI so sb}", "verdict",
                          pp_judgement_name(verdict_of(self, finding)), "message",
                          pp_json_text(finding->message), "advice", pp_json_text(finding->advice),
                          "at_s", pp_json_time(self, finding->cause.tick), "count",
                          (json_int_t)finding->count, "command",
                          finding->cause.command ? json_integer((json_int_t)finding->cause.command)
                                                 : json_null(),
                          "root_cause", severity == PP_ROOT_CAUSE));
        }
    }
    return list;
}

static json_t *check_with_findings(const struct pp_case *self, const struct pp_rule *rule)
{
    const struct pp_topic_record *record = &self->findings.of[rule->topic];
    const struct pp_finding *worst = record->findings;
    uint64_t violations = record->unlisted;
    g_autoptr(GString) message = g_string_new(NULL);
    json_t *check;

    for (const struct pp_finding *finding = record->findings;
         finding < record->findings + record->count; finding++) {
        worst = finding->cause.severity > worst->cause.severity ? finding : worst;
        violations += finding->count;
    }
    g_string_append(message, worst->message);
    if (worst->cause.severity >= PP_BROKEN && verdict_of(self, worst) != PP_IS_FAIL)
        g_string_append_printf(message, " This is not proved, because %s.", self->unsure);
    check = pp_check_json(rule, verdict_of(self, worst), MAX(record->checked, violations),
                          violations, source_of(self, rule->topic), message->str);
    json_object_set_new(check, "advice", pp_json_text(worst->advice));
    json_object_set_new(check, "findings", findings_json(self, record));
    if (worst->cause.tick != PP_NEVER)
        json_object_set_new(check, "worst",
                            json_pack("{so}", "at_s", pp_json_time(self, worst->cause.tick)));
    return check;
}

json_t *pp_protocol_check(const struct pp_case *self, const struct pp_rule *rule)
{
    const struct pp_topic_record *record = &self->findings.of[rule->topic];
    const char *source = source_of(self, rule->topic);
    g_autofree char *message = pp_missing_channel(self, rule);

    if (!message && (rule->topic == PP_LEVEL_HIGH || rule->topic == PP_LEVEL_LOW) &&
        !self->facts.analog_roles)
        message = g_strdup("It needs analog channels.");
    if (message)
        return pp_check_json(rule, PP_IS_NOT_MEASURABLE, 0, 0, source, message);
    if (record->count)
        return check_with_findings(self, rule);
    if (!record->checked)
        return pp_check_json(rule, PP_IS_NOT_EXERCISED, 0, 0, source,
                             why_not_exercised(self, rule->topic));
    message = why_passed(rule, record->checked);
    return pp_check_json(rule, PP_IS_PASS, record->checked, 0, source, message);
}
