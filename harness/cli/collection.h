/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The reports under a folder, as 'run' leaves them and as 'report' and 'diff' find them. */
#ifndef PP_HARNESS_CLI_COLLECTION_H
#define PP_HARNESS_CLI_COLLECTION_H

#include "decoders/base/error.h"
#include "reports/files.h"

struct pp_collection;

/* The caller frees the result. */
struct pp_collection *pp_collection_new(void);
void pp_collection_free(struct pp_collection *collection);
PP_AUTO_FREE(pp_collection)

/* Takes a reference, and replaces any report at that place. `folder` is relative, or ".". */
void pp_collection_put(struct pp_collection *collection, const char *folder, json_t *report);
/* Adds a report.json, the folder of one, or all that lie under a folder. */
bool pp_collection_find(struct pp_collection *collection, const char *path, GError **error);

/* Borrowed. */
const struct pp_listed *pp_collection_items(const struct pp_collection *collection, size_t *count);
const json_t *pp_collection_get(const struct pp_collection *collection, const char *folder);
/* The most serious exit status among them. */
int pp_collection_status(const struct pp_collection *collection);
/* Writes the summary files, and unless `quiet` prints the tally. */
bool pp_collection_summarise(const struct pp_collection *collection, const char *folder, bool quiet,
                             GError **error);

#endif
