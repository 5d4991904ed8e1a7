/* SPDX-License-Identifier: GPL-3.0-or-later */
#include <criterion/criterion.h>
#include <criterion/hooks.h>
#include <criterion/stats.h>
#include <stdio.h>
#include <unistd.h>

/* Criterion exits with 0 when it finds no test, or skips them all. */
ReportHook(POST_ALL)(struct criterion_global_stats *stats)
{
    if (stats->tests_passed || stats->tests_failed)
        return;
    fputs("no test ran\n", stderr);
    _exit(1);
}
