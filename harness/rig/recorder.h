/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Writes a sigrok session file while it is being captured, in flat memory. */
#ifndef PP_HARNESS_RIG_RECORDER_H
#define PP_HARNESS_RIG_RECORDER_H

#include <stdint.h>

#include "decoders/base/error.h"

struct pp_recorder;

/* The data waits, compressed, in a nameless file in `folder`. The caller frees the result. */
struct pp_recorder *pp_recorder_new(const char *folder, GError **error);
void pp_recorder_free(struct pp_recorder *recorder);

/* Name all channels before adding data. An analog channel's number is returned. */
void pp_recorder_name_bit(struct pp_recorder *recorder, unsigned bit, const char *name);
unsigned pp_recorder_name_analog(struct pp_recorder *recorder, const char *name);
void pp_recorder_logic(struct pp_recorder *recorder, const uint8_t *samples, size_t count,
                       size_t unit);
void pp_recorder_volts(struct pp_recorder *recorder, unsigned channel, const float *volts,
                       size_t count);
/* Fails once the disk has. May be called from another thread. */
bool pp_recorder_check(struct pp_recorder *recorder, GError **error);

/*
 * `provenance` is JSON to store with it, or NULL. If the disk is too full for all of it, keeps
 * as much of the beginning as fits, and fails.
 */
bool pp_recorder_save(struct pp_recorder *recorder, const char *path, double rate_hz,
                      const char *provenance, GError **error);

PP_AUTO_FREE(pp_recorder)

#endif
