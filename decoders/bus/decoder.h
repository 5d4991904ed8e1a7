/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Turns edges into the words that a controller takes, measuring every interval on the way. */
#ifndef PP_DECODERS_BUS_DECODER_H
#define PP_DECODERS_BUS_DECODER_H

#include "decoders/base/findings.h"
#include "decoders/base/sink.h"
#include "decoders/base/timebase.h"
#include "decoders/bus/measure.h"
#include "decoders/bus/runs.h"

enum pp_word_kind {
    PP_WORD_COMMAND,
    PP_WORD_DATA,
    PP_WORD_READ,
    /* Not words, but events that have their place among them. */
    PP_WORD_RESET,
    PP_WORD_POWER_ON,
    PP_WORD_POWER_OFF,
    PP_WORD_MISALIGNED, /* the capture began inside a word, so those so far are wrong */
};

struct pp_word {
    int64_t tick; /* of the edge that latched it */
    uint8_t kind, value;
};

typedef void pp_word_sink(void *context, const struct pp_word *words, size_t count);

/* In place of an I2C address: all devices, with bare bytes; or all, as if each were a display. */
#define PP_ANY_ADDRESS (-1)
#define PP_ANY_DISPLAY (-2)

struct pp_decoder_setup {
    enum pp_bus_type bus;
    uint32_t roles;       /* those that have a channel */
    uint32_t timed_roles; /* analog ones, whose edges have rise and fall times */
    bool raw;       /* every byte written on the wire, whatever RES does and whoever it is for */
    bool portable;  /* use no instructions that some processors lack, and no runs */
    int address;    /* I2C */
    double spike_s; /* I2C: the inputs suppress pulses up to this width */
    pp_word_sink *words;
    void *context;
    /* Borrowed, and filled as it goes. */
    struct pp_findings *findings;
    struct pp_measures *measures;
};

struct pp_traffic {
    uint64_t words;
    int64_t first, last; /* the ticks of the first and last word */
    struct pp_runs runs;
    struct {
        int64_t setup, hold;
    } tightest_bit; /* I2C: the bit with the least set-up, and how late its data changed */
};

struct pp_decoder;

/* The timebase may be provisional. The caller frees the result. */
struct pp_decoder *pp_decoder_new(const struct pp_decoder_setup *setup,
                                  const struct pp_timebase *timebase);
void pp_decoder_free(struct pp_decoder *decoder);
void pp_decoder_edges(struct pp_decoder *decoder, const struct pp_edge *edges, size_t count);
void pp_decoder_burst(struct pp_decoder *decoder, const struct pp_burst *burst);
/* Call once, at the end. The result is borrowed. */
const struct pp_traffic *pp_decoder_finish(struct pp_decoder *decoder);

#endif
