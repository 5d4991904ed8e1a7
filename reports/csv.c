/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The measurements as CSV (RFC 4180), a row a rule. */
#include <string.h>

#include "reports/formats.h"

static const struct {
    const char *heading, *key;
    bool of_report;
} columns[] = {
    {"module", "module", true},
    {"bus", "bus", true},
    {"origin", "origin", true},
    {"rule", "id", false},
    {"symbol", "symbol", false},
    {"verdict", "verdict", false},
    {"count", "count", false},
    {"violations", "violations", false},
    {"limit_min_ns", "limit.min_ns", false},
    {"limit_max_ns", "limit.max_ns", false},
    {"min_ns", "measured.min_ns", false},
    {"mean_ns", "measured.mean_ns", false},
    {"max_ns", "measured.max_ns", false},
    {"uncertainty_ns", "measured.uncertainty_ns", false},
    {"margin_ns", "measured.margin_ns", false},
    {"worst_at_s", "worst.at_s", false},
    {"needed_samplerate_hz", "needed_samplerate_hz", false},
    {"source", "source", false},
    {"waiver", "waiver", false},
    {"message", "message", false},
};

static void append_cell(GString *out, const json_t *value)
{
    g_autoptr(GString) text = g_string_new(NULL);
    char number[G_ASCII_DTOSTR_BUF_SIZE], first;

    if (json_is_number(value))
        g_string_append(out,
                        g_ascii_formatd(number, sizeof number, "%.13g", json_number_value(value)));
    if (!json_is_string(value))
        return;
    pp_append_plain(text, json_string_value(value));
    first = text->str[strspn(text->str, " ")];
    g_string_replace(text, "\"", "\"\"", 0);
    /* A spreadsheet runs a cell that starts like a formula, even in quotes. */
    g_string_append_printf(out, "\"%s%s\"", first && strchr("=+-@", first) ? "'" : "", text->str);
}

GString *pp_render_csv(const struct pp_listed *reports, size_t count)
{
    GString *out = g_string_new(NULL);
    json_t *check;
    size_t row;

    for (size_t i = 0; i < G_N_ELEMENTS(columns); i++)
        g_string_append_printf(out, "%s%s", columns[i].heading,
                               i + 1 < G_N_ELEMENTS(columns) ? "," : "\r\n");
    for (const struct pp_listed *listed = reports; listed < reports + count; listed++) {
        json_array_foreach (pp_get(listed->report, "checks"), row, check) {
            for (size_t i = 0; i < G_N_ELEMENTS(columns); i++) {
                append_cell(out,
                            pp_get(columns[i].of_report ? listed->report : check, columns[i].key));
                g_string_append(out, i + 1 < G_N_ELEMENTS(columns) ? "," : "\r\n");
            }
        }
    }
    return out;
}
