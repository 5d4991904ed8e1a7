/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Figures as lists of shapes, which HTML draws as SVG and PDF draws through Cairo. */
#ifndef PP_REPORTS_FIGURE_H
#define PP_REPORTS_FIGURE_H

#include "reports/report.h"

#define PP_FIGURE_WIDTH 400.0
#define PP_FIGURE_TEXT 11.0

enum pp_shape_kind {
    PP_LINE,
    PP_DASHED_LINE,
    PP_BOX,
    PP_SHADE,
    PP_TEXT_FROM,
    PP_TEXT_CENTRED,
    PP_TEXT_TO
};

/* Text has its baseline at (x1, y1). */
struct pp_shape {
    enum pp_shape_kind kind;
    enum pp_tone tone;
    double x1, y1, x2, y2;
    char text[64];
};

struct pp_figure {
    double height;
    const char *description;
    GArray *shapes;
};

/* Each is NULL if the check lacks its data. The caller frees the result. */
struct pp_figure *pp_timing_diagram(const json_t *check);
struct pp_figure *pp_histogram(const json_t *check);
void pp_figure_free(struct pp_figure *figure);

static inline const struct pp_shape *pp_figure_shape(const struct pp_figure *figure, unsigned index)
{
    return (const struct pp_shape *)(const void *)figure->shapes->data + index;
}

#endif
