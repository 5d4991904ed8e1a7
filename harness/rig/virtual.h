/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Starts a program on a virtual bench that is wired like a rig. */
#ifndef PP_HARNESS_RIG_VIRTUAL_H
#define PP_HARNESS_RIG_VIRTUAL_H

#include "harness/rig/rig.h"

/* Tells programs on a bench which rig file it was built from. */
#define PP_BENCH_RIG_VARIABLE "PANELPROOF_BENCH_RIG"

/* What tells this process's bench from others; NULL if it is on none. */
const char *pp_bench_identity(void);
/* Replaces this process by `command` on a new bench. Returns only on error. */
bool pp_bench_exec(const struct pp_rig *rig, const struct pp_datasheet *sheet, char *const *faults,
                   char *const *command, GError **error);
/* The bench has one kind of analyzer, which stands in for whichever the rig file names. */
void pp_rig_fit_to_bench(struct pp_rig *rig);

#endif
