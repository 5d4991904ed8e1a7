/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decoders/base/findings.h"

#include <string.h>

bool pp_findings_repeat(struct pp_findings *findings, struct pp_cause cause)
{
    struct pp_topic_record *record = &findings->of[cause.topic];
    bool has_milder = false;

    for (struct pp_finding *known = record->findings; known < record->findings + record->count;
         known++) {
        if (known->cause.key == cause.key && known->cause.severity == cause.severity) {
            known->count++;
            return true;
        }
        has_milder |= known->cause.severity < cause.severity;
    }
    /* A full list still makes room for something worse. */
    if (record->count < PP_MAX_FINDINGS || has_milder)
        return false;
    record->unlisted++;
    return true;
}

void pp_findings_add(struct pp_findings *findings, struct pp_cause cause, const char *advice,
                     const char *format, ...)
{
    struct pp_topic_record *record = &findings->of[cause.topic];
    struct pp_finding *slot;
    va_list args;

    if (pp_findings_repeat(findings, cause))
        return;
    if (record->count < PP_MAX_FINDINGS) {
        slot = &record->findings[record->count++];
    } else {
        for (slot = &record->findings[PP_MAX_FINDINGS - 1]; slot->cause.severity >= cause.severity;)
            slot--;
        record->unlisted += slot->count;
        g_free(slot->message);
        g_free(slot->advice);
    }
    va_start(args, format);
    *slot = (struct pp_finding){cause, 1, g_strdup_vprintf(format, args), g_strdup(advice)};
    va_end(args);
}

void pp_findings_clear(struct pp_findings *findings)
{
    for (int topic = 0; topic < PP_TOPIC_COUNT; topic++) {
        for (unsigned i = 0; i < findings->of[topic].count; i++) {
            g_free(findings->of[topic].findings[i].message);
            g_free(findings->of[topic].findings[i].advice);
        }
    }
    memset(findings, 0, sizeof *findings);
}
