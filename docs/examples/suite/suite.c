/* SPDX-License-Identifier: GPL-3.0-or-later */
#include <panelproof_criterion.h>

Test(display, firmware_draws_the_logo)
{
    struct pp_result *result = pp_check_capture("colour.sr", "NHD-1.5", NULL, NULL, "colour.png");

    pp_expect_pass(result, "timing");
    pp_expect_pass(result, "picture.match");
    pp_result_free(result);
}

/* Add "--rig", "rig.yaml" for your own rig. */
Test(display, the_rig_passes)
{
    const char *arguments[] = {"run", "--module", "NHD-2.7", "--bus", "spi4", NULL};
    struct pp_result *result = pp_run_program(arguments, "out");

    pp_expect_pass(result, NULL);
    pp_result_free(result);
}
