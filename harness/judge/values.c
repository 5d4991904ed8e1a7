/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The small values from which report.json is built. */
#include <math.h>

#include "harness/judge/case.h"

json_t *pp_json_text(const char *text)
{
    g_autofree char *valid = text ? g_utf8_make_valid(text, -1) : NULL;

    return valid ? json_string(valid) : json_null();
}

json_t *pp_json_ns(double nanoseconds)
{
    return isfinite(nanoseconds) ? json_real(round(nanoseconds * 1000) / 1000 + 0.0) : json_null();
}

json_t *pp_json_time(const struct pp_case *self, int64_t tick)
{
    return tick == PP_NEVER || !(self->timebase.tick_s > 0)
               ? json_null()
               : json_real(pp_timebase_seconds(&self->timebase, tick));
}

char *pp_missing_channel(const struct pp_case *self, const struct pp_rule *rule)
{
    uint32_t missing = rule->needs & pp_bus_info(self->sheet->bus)->optional & ~self->roles;

    return missing ? g_strdup_printf("The capture has no %s channel.",
                                     pp_role_label(__builtin_ctz(missing)))
                   : NULL;
}

json_t *pp_check_json(const struct pp_rule *rule, enum pp_judgement verdict, uint64_t count,
                      uint64_t violations, const char *source, const char *message)
{
    return json_pack("{ss ss ss sI sI so so}", "id", rule->id, "title", rule->title, "verdict",
                     pp_judgement_name(verdict), "count", (json_int_t)count, "violations",
                     (json_int_t)violations, "source", pp_json_text(source), "message",
                     pp_json_text(message));
}
