/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "reports/pen.h"

#include <string.h>

void pp_pen_tone(const struct pp_pen *pen, enum pp_tone tone, double opacity)
{
    static const unsigned colours[PP_TONE_COUNT] = {0x1B1F24, 0x59636E, 0x14702F,
                                                    0x8A5A00, 0x6B3FC4, 0xC0182B};
    double channels[3];

    /* Mixed with the paper, since transparency makes some printers rasterise the page. */
    for (int i = 0; i < 3; i++)
        channels[i] = 1 - opacity * (1 - (colours[tone] >> (16 - 8 * i) & 0xFF) / 255.0);
    cairo_set_source_rgb(pen->cairo, channels[0], channels[1], channels[2]);
}

void pp_pen_line(const struct pp_pen *pen, double x1, double y1, double x2, double y2)
{
    cairo_move_to(pen->cairo, x1, y1);
    cairo_line_to(pen->cairo, x2, y2);
    cairo_stroke(pen->cairo);
}

PangoLayout *pp_pen_layout(const struct pp_pen *pen, const struct pp_cell_text *cell,
                           struct pp_type type, double width)
{
    PangoLayout *layout = pango_layout_new(pen->pango);
    PangoFontDescription *font =
        pango_font_description_from_string(cell->fixed_width ? "Monospace" : "Sans");
    PangoAttrList *attributes = pango_attr_list_new();
    g_autofree char *text = g_utf8_make_valid(cell->text, -1);

    pango_font_description_set_absolute_size(font, type.size * (cell->fixed_width ? 0.92 : 1) *
                                                       PANGO_SCALE);
    pango_font_description_set_weight(font, type.bold ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL);
    pango_layout_set_font_description(layout, font);
    pango_font_description_free(font);
    /* Ligatures and added hyphens would spoil searching and copying. */
    pango_attr_list_insert(attributes, pango_attr_font_features_new("liga=0"));
    pango_attr_list_insert(attributes, pango_attr_insert_hyphens_new(FALSE));
    pango_layout_set_attributes(layout, attributes);
    pango_attr_list_unref(attributes);
    pango_layout_set_width(layout, width > 0 ? pango_units_from_double(width) : -1);
    pango_layout_set_wrap(layout, PANGO_WRAP_WORD_CHAR);
    pango_layout_set_text(layout, text, -1);
    return layout;
}

double pp_layout_height(PangoLayout *layout)
{
    int height;

    pango_layout_get_size(layout, NULL, &height);
    return pango_units_to_double(height);
}

/* Names go into Cairo's tag syntax, so only harmless characters stay. */
static void begin_tag(const struct pp_pen *pen, const char *tag, const char *key, const char *name)
{
    g_autofree char *safe = g_strcanon(g_strdup(name), G_CSET_a_2_z G_CSET_DIGITS "._-", '_');
    g_autofree char *attribute = g_strdup_printf("%s='%s'", key, safe);

    cairo_tag_begin(pen->cairo, tag, attribute);
}

void pp_pen_show(const struct pp_pen *pen, const struct pp_cell_text *cell, PangoLayout *layout,
                 double x, double y)
{
    bool links = cell->link && cell->link[0] == '#';

    if (cell->anchor)
        begin_tag(pen, CAIRO_TAG_DEST, "name", cell->anchor);
    if (links)
        begin_tag(pen, CAIRO_TAG_LINK, "dest", cell->link + 1);
    pp_pen_tone(pen, cell->tone, 1);
    cairo_move_to(pen->cairo, x, y);
    pango_cairo_show_layout(pen->cairo, layout);
    cairo_new_path(pen->cairo);
    if (links)
        cairo_tag_end(pen->cairo, CAIRO_TAG_LINK);
    if (cell->anchor)
        cairo_tag_end(pen->cairo, CAIRO_TAG_DEST);
}

void pp_pen_label(const struct pp_pen *pen, const char *text, enum pp_tone tone,
                  struct pp_type type, double x, double y, double align)
{
    struct pp_cell_text cell = {.text = (char *)text, .tone = tone};
    g_autoptr(PangoLayout) layout = pp_pen_layout(pen, &cell, type, 0);
    int width;

    pango_layout_get_size(layout, &width, NULL);
    pp_pen_show(pen, &cell, layout, x - align * pango_units_to_double(width),
                y - pango_units_to_double(pango_layout_get_baseline(layout)));
}

void pp_pen_figure(const struct pp_pen *pen, const struct pp_figure *figure, double x, double y,
                   double width)
{
    static const double dashes[] = {3, 3};

    cairo_save(pen->cairo);
    cairo_translate(pen->cairo, x, y);
    cairo_scale(pen->cairo, width / PP_FIGURE_WIDTH, width / PP_FIGURE_WIDTH);
    cairo_set_line_width(pen->cairo, 1.2);
    for (unsigned i = 0; i < figure->shapes->len; i++) {
        const struct pp_shape *shape = pp_figure_shape(figure, i);

        pp_pen_tone(pen, shape->tone, shape->kind == PP_SHADE ? 0.16 : 1);
        cairo_set_dash(pen->cairo, dashes, shape->kind == PP_DASHED_LINE ? 2 : 0, 0);
        if (shape->kind <= PP_DASHED_LINE) {
            pp_pen_line(pen, shape->x1, shape->y1, shape->x2, shape->y2);
        } else if (shape->kind <= PP_SHADE) {
            cairo_rectangle(pen->cairo, shape->x1, shape->y1, shape->x2 - shape->x1,
                            shape->y2 - shape->y1);
            cairo_fill(pen->cairo);
        } else {
            pp_pen_label(pen, shape->text, shape->tone, (struct pp_type){PP_FIGURE_TEXT, false},
                         shape->x1, shape->y1, (shape->kind - PP_TEXT_FROM) / 2.0);
        }
    }
    cairo_restore(pen->cairo);
}

struct source {
    const unsigned char *at;
    size_t left;
};

static cairo_status_t read_bytes(void *context, unsigned char *bytes, unsigned size)
{
    struct source *source = context;

    if (size > source->left)
        return CAIRO_STATUS_READ_ERROR;
    memcpy(bytes, source->at, size);
    source->at += size;
    source->left -= size;
    return CAIRO_STATUS_SUCCESS;
}

double pp_pen_png(const struct pp_pen *pen, GBytes *png, double x, double y, double width)
{
    struct source source = {g_bytes_get_data(png, NULL), g_bytes_get_size(png)};
    cairo_surface_t *image = cairo_image_surface_create_from_png_stream(read_bytes, &source);
    double columns = cairo_image_surface_get_width(image),
           rows = cairo_image_surface_get_height(image);
    double scale = width / MAX(MAX(columns, rows), 1);

    if (!cairo_surface_status(image)) {
        cairo_save(pen->cairo);
        cairo_translate(pen->cairo, x, y);
        cairo_scale(pen->cairo, scale, scale);
        cairo_set_source_surface(pen->cairo, image, 0, 0);
        cairo_pattern_set_filter(cairo_get_source(pen->cairo), CAIRO_FILTER_NEAREST);
        cairo_rectangle(pen->cairo, 0, 0, columns, rows);
        cairo_fill(pen->cairo);
        cairo_restore(pen->cairo);
    }
    cairo_surface_destroy(image);
    return rows * scale;
}
