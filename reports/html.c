/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A document as one HTML file that needs no network and no script. */
#include "reports/document.h"

/* Tables with more columns than this become a card a row on a phone. */
#define NARROW_COLUMNS 6

static const char *const tone_classes[PP_TONE_COUNT] = {"plain",   "muted",        "pass",
                                                        "warning", "inconclusive", "fail"};

static const char style[] =
    ":root{color-scheme:light dark;--paper:#fff;--ink:#1b1f24;--line:#d5dae0;--wash:#f4f6f8;"
    "--muted:#59636e;--pass:#14702f;--warning:#8a5a00;--inconclusive:#6b3fc4;--fail:#c0182b}\n"
    "@media screen and (prefers-color-scheme:dark){:root{--paper:#12161b;--ink:#e4e8ed;"
    "--line:#333b45;--wash:#1b2129;--muted:#9aa5b1;--pass:#56d072;--warning:#e3b341;"
    "--inconclusive:#bb9cfa;--fail:#ff7f86}}\n"
    "*{box-sizing:border-box}body{margin:0;background:var(--paper);color:var(--ink);"
    "font:15px/1.45 system-ui,sans-serif;overflow-wrap:anywhere}\n"
    "main{max-width:1120px;margin:auto;padding:16px}a{color:inherit}p{margin:.3em 0}\n"
    ".plain{color:var(--ink)}.muted{color:var(--muted)}.pass{color:var(--pass)}"
    ".warning{color:var(--warning)}.inconclusive{color:var(--inconclusive)}.fail{color:var(--fail)}"
    "\n"
    ".bench{position:sticky;top:0;padding:5px 16px;background:#ffe9a8;color:#3d2c00;"
    "text-align:center;font-weight:600;font-size:13px}\n"
    "header{display:flex;flex-wrap:wrap;gap:4px 18px;align-items:center;margin:4px 0 16px}"
    "header>b{padding:6px 18px;border:3px solid;border-radius:8px;font-size:26px;"
    "text-transform:uppercase}h1{margin:0;font-size:22px;color:var(--ink)}\n"
    "h2{clear:both;margin:0 0 8px;padding:28px 0 4px;border-bottom:1px solid var(--line);"
    "font-size:19px;break-after:avoid}h3{margin:0;font-size:15px}[id]{scroll-margin:48px}\n"
    ".card{overflow:hidden;margin:0 0 10px;padding:8px 12px;border-left:4px solid;"
    "background:var(--wash);break-inside:avoid}\n"
    ".pictures{display:flex;flex-wrap:wrap;gap:8px;margin-bottom:12px}"
    "figure{flex:1 1 90px;max-width:300px;margin:0;font-size:12px}"
    "img{display:block;width:100%;border:1px solid var(--line);image-rendering:pixelated}\n"
    "@media screen and (min-width:900px){.pictures:has(+.card){float:right;width:320px;"
    "margin-left:16px}.pictures:has(+.card) figure:first-child{flex-basis:100%;max-width:none}}\n"
    "table{width:100%;border-collapse:collapse;font-size:13px;font-variant-numeric:tabular-nums}"
    "th,td{padding:4px 10px 4px 0;border-bottom:1px solid var(--line);text-align:left;"
    "vertical-align:top;overflow-wrap:break-word}td:last-child{overflow-wrap:anywhere}"
    "tr{break-inside:avoid}:target{background:var(--wash)}\n"
    "@media (min-width:861px){.wide th,.prose td:first-child{white-space:nowrap}}"
    "td.pass,td.warning,td.inconclusive,td.fail{font-weight:600}"
    ".wide td:not(:first-child,:last-child){white-space:nowrap}code{font-size:12px}\n"
    "dl{display:grid;grid-template-columns:minmax(90px,170px) 1fr;gap:3px 12px;font-size:13px}"
    "dd{margin:0}\n"
    ".figures{margin:14px 0;break-inside:avoid}.figures p{font-size:13px}"
    ".figures div{display:flex;flex-wrap:wrap;gap:0 32px;align-items:start}"
    "svg{flex:1 1 300px;max-width:500px;font-size:11px;fill:currentColor}"
    "line{stroke:currentColor;stroke-width:1.2}\n"
    ".sign{display:flex;gap:20px;margin:56px 0 16px;break-inside:avoid}"
    ".sign span{flex:1;border-top:1px solid;font-size:12px}\n"
    "@media screen and (max-width:860px){.wide thead{display:none}"
    ".wide tr{display:grid;grid-template-columns:repeat(4,1fr);padding:6px 0;"
    "border-bottom:1px solid var(--line)}.wide td{border:0;padding:1px 4px 1px 0;"
    "white-space:normal!important}.wide td:first-child,.wide td:last-child{grid-column:1/-1}"
    ".wide td:first-child{font-weight:600}.wide td:not(:first-child,:last-child):before{"
    "content:attr(data-label);display:block;color:var(--muted);font-size:11px;font-weight:400}"
    "table{font-size:12px}th,td{padding-right:6px}td code{overflow-wrap:break-word}"
    ".prose thead{display:none}.prose tr{display:flex;flex-wrap:wrap;padding:5px 0;"
    "border-bottom:1px solid var(--line)}.prose td{border:0;padding:0 10px 0 0}"
    ".prose td:last-child{flex-basis:100%}}\n"
    "@media print{body{display:table;width:100%;font-size:12px}"
    ".bench{display:table-header-group;position:static;break-inside:avoid}"
    "main{display:table-row-group}table{font-size:9.5px}th,td{padding-right:5px}}\n";

static void append_cell(GString *out, const char *tag, const struct pp_cell_text *cell,
                        const char *label)
{
    g_string_append_printf(out, "<%s class=\"%s\"", tag, tone_classes[cell->tone]);
    for (int i = 0; i < 2; i++) {
        const char *value = i ? label : cell->anchor;

        g_string_append(out, !value ? "" : i ? " data-label=\"" : " id=\"");
        pp_append_markup(out, value ? value : "");
        g_string_append(out, value ? "\"" : "");
    }
    g_string_append(out, cell->link ? "><a href=\"" : ">");
    if (cell->link) {
        pp_append_markup(out, cell->link);
        g_string_append(out, "\">");
    }
    g_string_append(out, cell->fixed_width ? "<code>" : "");
    pp_append_markup(out, cell->text);
    g_string_append_printf(out, "%s%s</%s>", cell->fixed_width ? "</code>" : "",
                           cell->link ? "</a>" : "", tag);
}

static void append_shape(GString *out, const struct pp_shape *shape)
{
    static const char *const anchors[] = {
        [PP_TEXT_FROM] = "start", [PP_TEXT_CENTRED] = "middle", [PP_TEXT_TO] = "end"};
    const char *tone = tone_classes[shape->tone];

    if (shape->kind <= PP_DASHED_LINE) {
        g_string_append_printf(
            out, "<line class=\"%s\" x1=\"%.1f\" y1=\"%.1f\" x2=\"%.1f\" y2=\"%.1f\"%s/>", tone,
            shape->x1, shape->y1, shape->x2, shape->y2,
            shape->kind == PP_DASHED_LINE ? " stroke-dasharray=\"3 3\"" : "");
    } else if (shape->kind <= PP_SHADE) {
        g_string_append_printf(
            out, "<rect class=\"%s\" x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\"%s/>",
            tone, shape->x1, shape->y1, MAX(shape->x2 - shape->x1, 0),
            MAX(shape->y2 - shape->y1, 0), shape->kind == PP_SHADE ? " opacity=\".16\"" : "");
    } else {
        g_string_append_printf(out, "<text class=\"%s\" x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">",
                               tone, shape->x1, shape->y1, anchors[shape->kind]);
        pp_append_markup(out, shape->text);
        g_string_append(out, "</text>");
    }
}

static void append_figures(GString *out, const struct pp_block *block)
{
    g_string_append(out, "<section class=\"figures\">");
    append_cell(out, "h3", pp_block_cell(block, 0), NULL);
    append_cell(out, "p", pp_block_cell(block, 1), NULL);
    g_string_append(out, "<div>");
    for (size_t i = 0; i < G_N_ELEMENTS(block->figures); i++) {
        const struct pp_figure *figure = block->figures[i];

        if (!figure)
            continue;
        g_string_append_printf(out,
                               "<svg viewBox=\"0 0 %.0f %.0f\" role=\"img\" aria-label=\"%s\">",
                               PP_FIGURE_WIDTH, figure->height, figure->description);
        for (unsigned k = 0; k < figure->shapes->len; k++)
            append_shape(out, pp_figure_shape(figure, k));
        g_string_append(out, "</svg>");
    }
    g_string_append(out, "</div></section>");
}

static void append_pictures(GString *out, const struct pp_block *block)
{
    g_string_append(out, "<div class=\"pictures\">");
    for (unsigned i = 0; i < block->cells->len; i++) {
        g_autofree char *data = g_base64_encode(g_bytes_get_data(block->pngs[i], NULL),
                                                g_bytes_get_size(block->pngs[i]));

        g_string_append_printf(out, "<figure><img src=\"data:image/png;base64,%s\" alt=\"", data);
        pp_append_markup(out, pp_block_cell(block, i)->text);
        g_string_append(out, "\">");
        append_cell(out, "figcaption", pp_block_cell(block, i), NULL);
        g_string_append(out, "</figure>");
    }
    g_string_append(out, "</div>");
}

static void append_table(GString *out, const struct pp_block *block)
{
    bool wide = block->columns > NARROW_COLUMNS;

    /* On a phone, a last column of sentences goes below the others. */
    bool prose = block->weights && block->columns > 1 &&
                 block->weights[block->columns - 1] > 2 * block->weights[block->columns - 2];

    g_string_append_printf(out, "<table class=\"%s\"><thead>",
                           wide    ? "wide"
                           : prose ? "prose"
                                   : "plain");
    for (unsigned i = 0; i < block->cells->len; i++) {
        unsigned column = i % block->columns;

        g_string_append(out, column ? "" : "<tr>");
        append_cell(out, i < block->columns ? "th" : "td", pp_block_cell(block, i),
                    wide && i >= block->columns ? pp_block_cell(block, column)->text : NULL);
        g_string_append(out, column + 1 < block->columns ? ""
                             : i < block->columns        ? "</tr></thead><tbody>\n"
                                                         : "</tr>\n");
    }
    g_string_append(out, "</tbody></table>");
}

/* The first cell gets its own tag; the others take the two that follow in turn. */
static void append_cells(GString *out, const struct pp_block *block, const char *first,
                         const char *odd, const char *even)
{
    for (unsigned i = 0; i < block->cells->len; i++)
        append_cell(out, !i ? first : i % 2 ? odd : even, pp_block_cell(block, i), NULL);
}

static void append_block(GString *out, const struct pp_block *block)
{
    switch (block->kind) {
    case PP_VERDICT:
        g_string_append(out, "<header>");
        append_cell(out, "b", pp_block_cell(block, 0), NULL);
        g_string_append(out, "<div>");
        append_cell(out, "h1", pp_block_cell(block, 1), NULL);
        append_cell(out, "p", pp_block_cell(block, 2), NULL);
        g_string_append(out, "</div></header>");
        break;
    case PP_HEADING:
    case PP_PARAGRAPH:
        append_cell(out, block->kind == PP_HEADING ? "h2" : "p", pp_block_cell(block, 0), NULL);
        break;
    case PP_CARD:
        g_string_append_printf(out, "<section class=\"card %s\">", tone_classes[block->tone]);
        append_cells(out, block, "h3", "p", "p");
        g_string_append(out, "</section>");
        break;
    case PP_FACTS:
        g_string_append(out, "<dl>");
        append_cells(out, block, "dt", "dd", "dt");
        g_string_append(out, "</dl>");
        break;
    case PP_PICTURES:
        append_pictures(out, block);
        break;
    case PP_TABLE:
        append_table(out, block);
        break;
    case PP_FIGURES:
        append_figures(out, block);
        break;
    case PP_SIGN_OFF:
        g_string_append(out, "<div class=\"sign muted\"><span>Authorised "
                             "by</span><span>Signature</span><span>Date</span></div><p "
                             "class=\"muted\">End of report.</p>");
        break;
    }
    g_string_append_c(out, '\n');
}

GString *pp_document_html(const struct pp_document *document)
{
    GString *out =
        g_string_new("<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n<meta "
                     "name=\"viewport\" content=\"width=device-width,initial-scale=1\">\n<meta "
                     "http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; img-src "
                     "data:; style-src 'unsafe-inline'\">\n<title>");

    pp_append_markup(out, document->title);
    g_string_append_printf(
        out, "</title>\n<style>\n%s</style></head>\n<body>%s<main>\n", style,
        document->virtual_bench ? "<div class=\"bench\">" PP_BENCH_NOTICE "</div>" : "");
    for (unsigned i = 0; i < document->blocks->len; i++)
        append_block(out, document->blocks->pdata[i]);
    return g_string_append(out, "</main></body></html>\n");
}

GString *pp_render_html(const json_t *report)
{
    struct pp_document *document = pp_document_of_report(report);
    GString *html = pp_document_html(document);

    pp_document_free(document);
    return html;
}
