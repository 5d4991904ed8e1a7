/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reads every word before it is sent, and refuses those that could harm a panel. */
#ifndef PP_HARNESS_RIG_GUARD_H
#define PP_HARNESS_RIG_GUARD_H

#include "decoders/model/model.h"

struct pp_guard;

/* Borrows `sheet`. The caller frees the result. */
struct pp_guard *pp_guard_new(const struct pp_datasheet *sheet);
void pp_guard_free(struct pp_guard *guard);
void pp_guard_reset(struct pp_guard *guard);
/* Refuses a setting outside the module's safe ranges, an unknown opcode and an invalid value. */
bool pp_guard_allows(struct pp_guard *guard, enum pp_word_kind kind, const uint8_t *bytes,
                     size_t count, GError **error);

#endif
