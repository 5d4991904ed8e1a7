/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A display controller: takes words, checks them against its datasheet, and keeps the picture. */
#ifndef PP_DECODERS_MODEL_MODEL_H
#define PP_DECODERS_MODEL_MODEL_H

#include "decoders/base/picture.h"
#include "decoders/bus/decoder.h"
#include "decoders/datasheet/datasheet.h"

#define PP_MAX_GREYS 64

struct pp_model;

/* A command that the controller received. */
struct pp_entry {
    struct pp_call call;
    uint64_t number; /* from 1 */
    int64_t tick;
    bool ignored; /* because of a lock */
};

/* All optional. */
struct pp_model_observer {
    void (*command)(void *context, const struct pp_entry *entry);
    /* A run of data bytes that are no arguments. `what` is "pixel", "read" or "stray". */
    void (*data)(void *context, int64_t tick, uint64_t count, const char *what);
    void (*event)(void *context, const struct pp_word *word);
    void (*frame)(void *context, struct pp_model *model);
    void *context;
};

enum pp_provenance {
    PP_FROM_NOWHERE, /* no reset value is published */
    PP_FROM_RESET,
    PP_FROM_ASSUMPTION, /* the capture began mid-run */
    PP_FROM_COMMAND,
};

struct pp_model_summary {
    bool began_mid_run, mid_run; /* at the start of the capture; and still at its end */
    bool display_on;
    uint64_t commands, frames;
    int64_t first_frame, last_frame; /* when each was complete */
    uint64_t uses[PP_MAX_COMMANDS];
    GArray *init; /* of struct pp_entry: the latest init, without repeated addressing */
    enum pp_provenance after_init[PP_MAX_SETTINGS];
    int greys[PP_MAX_GREYS]; /* pulse widths, or PP_UNKNOWN */
    int grey_count;
    int tolerance[3];     /* how far below or above a drive level a picture's value may lie */
    const char *doubt;    /* why the picture may differ from the glass, or NULL */
    bool picture_unknown; /* so much so that it proves nothing */
};

/* Borrows all; `observer` may be NULL. The caller frees the result. */
struct pp_model *pp_model_new(const struct pp_datasheet *sheet, struct pp_findings *findings,
                              struct pp_measures *measures,
                              const struct pp_model_observer *observer);
void pp_model_free(struct pp_model *model);
/* A pp_word_sink. Until it sees a reset it holds words back, to learn where the capture began. */
void pp_model_words(void *model, const struct pp_word *words, size_t count);
/* Call once, at the end. The result is borrowed. */
const struct pp_model_summary *pp_model_finish(struct pp_model *model);

int pp_model_setting(const struct pp_model *model, int setting, enum pp_provenance *provenance);
/* The glass in drive levels; with `as_if_on`, even if the display is off. The caller frees it. */
struct pp_picture *pp_model_picture(const struct pp_model *model, bool as_if_on);
/* Whether the capture wrote the RAM behind a pixel. */
bool pp_model_pixel_known(const struct pp_model *model, int x, int y);

PP_AUTO_FREE(pp_model)

#endif
