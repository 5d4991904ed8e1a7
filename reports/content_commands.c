/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The sections of a report on the init and on command coverage. */
#include "reports/document.h"

/* The ST7528's grey table is 64 commands that say nothing while they match the sheet. */
#define LONGEST_RUN 4

static bool has_finding(const json_t *report, double number, enum pp_tone *tone)
{
    json_t *check, *finding;
    size_t i, k;

    json_array_foreach (pp_get(report, "checks"), i, check) {
        json_array_foreach (pp_get(check, "findings"), k, finding) {
            if (pp_get_number(finding, "command") == number) {
                *tone = pp_tone_of(check);
                return true;
            }
        }
    }
    return false;
}

static size_t plain_run(const json_t *report, const json_t *commands, size_t first)
{
    const char *text = pp_get_text(json_array_get(commands, first), "text");
    size_t length = 0, name = strcspn(text, ":");
    enum pp_tone tone;

    for (const json_t *command; (command = json_array_get(commands, first + length)); length++)
        if (!pp_has_text(command, "status", "same") ||
            strncmp(pp_get_text(command, "text"), text, name + 1) != 0 ||
            has_finding(report, pp_get_number(command, "number"), &tone))
            break;
    return length;
}

static void add_command(struct pp_block *table, const json_t *report, const json_t *command,
                        size_t alike)
{
    double number = pp_get_number(command, "number");
    enum pp_tone tone = PP_TONE_PLAIN;

    has_finding(report, number, &tone);
    pp_add_cell(table, PP_TONE_MUTED, "%.0f", number)->anchor =
        g_strdup_printf("command-%.0f", number);
    pp_add_cell(table, tone, "%s", pp_get_text(command, "bytes"))->fixed_width = true;
    if (alike > 1)
        pp_add_cell(table, tone, "%s; and %zu more of its kind", pp_get_text(command, "text"),
                    alike - 1);
    else
        pp_add_cell(table, tone, "%s%s", pp_get_text(command, "text"),
                    pp_has_text(command, "status", "ignored") ? " (ignored: locked)" : "");
    if (pp_has_text(command, "status", "differs"))
        pp_add_cell(table, PP_TONE_WARNING, "differs: %s", pp_get_text(command, "sheet.bytes"));
    else
        pp_add_cell(table, PP_TONE_MUTED, "%s",
                    pp_has_text(command, "status", "same") ? "same"
                    : pp_has_text(command, "status", "extra")
                        ? "not there"
                        : pp_get_text(command, "sheet.bytes"));
}

static void add_init(struct pp_document *document, const json_t *report)
{
    static const double weights[] = {6, 17, 59, 18};
    const json_t *commands = pp_get(report, "init.commands");
    g_autoptr(GString) untouched = g_string_new(NULL);
    struct pp_block *table;
    json_t *item;
    size_t i;

    pp_add_text(document, PP_HEADING, "Init sequence");
    table = pp_add_table(document, "No.|Sent|Meaning|Module sheet", weights);
    for (size_t at = 0, run; at < json_array_size(commands); at += run) {
        run = plain_run(report, commands, at);
        run = run > LONGEST_RUN ? run : 1;
        add_command(table, report, json_array_get(commands, at), run);
    }
    json_array_foreach (pp_get(report, "init.not_sent"), i, item) {
        pp_add_cell(table, PP_TONE_MUTED, "–");
        pp_add_cell(table, PP_TONE_WARNING, "not sent");
        pp_add_cell(table, PP_TONE_MUTED, "%s", pp_get_text(item, "text"));
        pp_add_cell(table, PP_TONE_PLAIN, "%s", pp_get_text(item, "bytes"))->fixed_width = true;
    }
    json_array_foreach (pp_get(report, "init.left_at_reset"), i, item)
        g_string_append_printf(untouched, "%s%s (%s)",
                               i ? "; " : "Left at their reset values: ", pp_get_text(item, "name"),
                               *pp_get_text(item, "value") ? pp_get_text(item, "value")
                                                           : "not published");
    if (untouched->len)
        pp_add_text(document, PP_PARAGRAPH, g_string_append_c(untouched, '.')->str);
}

void pp_add_commands(struct pp_document *document, const json_t *report)
{
    g_autoptr(GString) used = g_string_new(NULL);
    g_autoptr(GString) unused = g_string_new(NULL);
    struct pp_block *facts;
    json_t *command;
    size_t i;

    if (json_array_size(pp_get(report, "init.commands")))
        add_init(document, report);
    if (!pp_get(report, "coverage"))
        return;
    json_array_foreach (pp_get(report, "coverage.commands"), i, command) {
        double count = pp_get_number(command, "count");

        if (count > 0)
            g_string_append_printf(used, "%s%s ×%s", used->len ? ", " : "",
                                   pp_get_text(command, "opcode"), pp_label_count(count).text);
        else
            g_string_append_printf(unused, "%s%s (%s)", unused->len ? ", " : "",
                                   pp_get_text(command, "opcode"), pp_get_text(command, "name"));
    }
    pp_add_text(document, PP_HEADING, "Command coverage");
    facts = pp_add_block(document, PP_FACTS);
    pp_add_cell(facts, PP_TONE_MUTED, "Used: %.0f of %.0f",
                pp_get_number(report, "coverage.exercised"),
                pp_get_number(report, "coverage.total"));
    pp_add_cell(facts, PP_TONE_PLAIN, "%s", used->len ? used->str : "none");
    pp_add_cell(facts, PP_TONE_MUTED, "Not used");
    pp_add_cell(facts, PP_TONE_PLAIN, "%s", unused->len ? unused->str : "none");
}
