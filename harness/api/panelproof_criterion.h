/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Criterion assertions whose failures show the rule, the measurement and the limit. */
#ifndef PP_HARNESS_API_PANELPROOF_CRITERION_H
#define PP_HARNESS_API_PANELPROOF_CRITERION_H

#include <criterion/criterion.h>

#include "panelproof.h"

/* `rule` is as for pp_result_verdict(). Only a proved pass passes. */
#define pp_assert_pass(result, rule)                                                               \
    cr_assert(pp_result_verdict(result, rule) == PP_VERDICT_PASS, "%s",                            \
              pp_result_explain(result, rule))

/* The same, but the test carries on. */
#define pp_expect_pass(result, rule)                                                               \
    cr_expect(pp_result_verdict(result, rule) == PP_VERDICT_PASS, "%s",                            \
              pp_result_explain(result, rule))

#endif
