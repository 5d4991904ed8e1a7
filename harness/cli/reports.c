/* SPDX-License-Identifier: GPL-3.0-or-later */
/* panelproof report, and panelproof diff */
#include <stdio.h>
#include <string.h>

#include "harness/cli/cli.h"
#include "harness/cli/collection.h"

/* Runs keep their own place unless another has taken it; then they go under their number. */
static char *merged_place(const struct pp_collection *merged, const struct pp_listed *item,
                          unsigned operand)
{
    const json_t *report = item->report;
    g_autofree char *subject =
        g_strdup(pp_get_text(report, *pp_get_text(report, "module") ? "module" : "limits"));
    g_autofree char *bus = g_strdup(pp_get_text(report, "bus"));
    g_autofree char *place = NULL;

    /* These come from a file, and must not lead out of the folder. */
    g_strdelimit(subject, "/", '_');
    g_strcanon(bus, G_CSET_a_2_z G_CSET_DIGITS, '_');
    place = strcmp(item->folder, ".") != 0
                ? g_strdup(item->folder)
                : g_strdup_printf("%s%s/%s", *subject && *subject != '.' ? "" : "_", subject,
                                  *bus ? bus : "_");
    return pp_collection_get(merged, place) ? g_strdup_printf("run-%u/%s", operand + 1, place)
                                            : g_steal_pointer(&place);
}

static bool render(const char *root, const char *place, const json_t *report,
                   struct pp_output output, GError **error)
{
    g_autofree char *folder = g_build_filename(root, place, NULL);
    g_autofree char *pdf = g_build_filename(folder, "report.pdf", NULL);

    output.pdf |= g_file_test(pdf, G_FILE_TEST_EXISTS);
    return pp_write_report(folder, report, &output, error);
}

int pp_cli_report(struct pp_options *options, GError **error)
{
    const char *first = options->operands[0];
    bool merging = options->operands[1];
    g_autofree char *in_place =
        g_file_test(first, G_FILE_TEST_IS_DIR) ? g_strdup(first) : g_path_get_dirname(first);
    const char *out = options->out ? options->out : merging ? PP_DEFAULT_OUT : in_place;
    g_autoptr(pp_collection) merged = pp_collection_new();
    const struct pp_listed *items;
    size_t count;

    /* All is read before anything is written, as the output may be one of the inputs. */
    for (unsigned operand = 0; options->operands[operand]; operand++) {
        g_autoptr(pp_collection) found = pp_collection_new();

        if (!pp_collection_find(found, options->operands[operand], error))
            return 0;
        items = pp_collection_items(found, &count);
        for (size_t i = 0; i < count; i++) {
            g_autofree char *place =
                merging ? merged_place(merged, &items[i], operand) : g_strdup(items[i].folder);

            pp_collection_put(merged, place, (json_t *)items[i].report);
        }
    }
    items = pp_collection_items(merged, &count);
    for (size_t i = 0; i < count; i++) {
        if (!render(out, items[i].folder, items[i].report, options->output, error))
            return 0;
        pp_print_report(items[i].report, options);
    }
    if (pp_collection_get(merged, "."))
        printf("Report: %s/report.html\n", out);
    else
        pp_collection_summarise(merged, out, false, error);
    return pp_collection_status(merged);
}

static bool print_changes(const char *place, const json_t *before, const json_t *after,
                          bool *changed)
{
    g_autoptr(GString) changes = g_string_new(NULL);
    g_autoptr(GString) heading = g_string_new(NULL);
    bool worse = before && !after;

    if (before && after)
        worse = pp_render_diff(changes, before, after);
    else
        g_string_append(changes, after ? "changed    this run is new\n"
                                       : "REGRESSION this run is missing\n");
    pp_append_plain(
        heading, strcmp(place, ".") != 0 ? place : pp_label_subject(after ? after : before).text);
    if (changes->len)
        printf("%s\n%s", heading->str, changes->str);
    *changed |= changes->len;
    return worse || (!before && pp_exit_status(after));
}

int pp_cli_diff(struct pp_options *options, GError **error)
{
    g_autoptr(pp_collection) before = pp_collection_new();
    g_autoptr(pp_collection) after = pp_collection_new();
    const struct pp_listed *old_items, *new_items;
    bool worse = false, changed = false;
    size_t old_count, new_count;

    if (g_strv_length(options->operands) != 2)
        return pp_bad_input(error, "usage: panelproof diff OLD NEW");
    if (!pp_collection_find(before, options->operands[0], error) ||
        !pp_collection_find(after, options->operands[1], error))
        return 0;
    old_items = pp_collection_items(before, &old_count);
    new_items = pp_collection_items(after, &new_count);
    if (old_count == 1 && new_count == 1) {
        worse = print_changes(".", old_items->report, new_items->report, &changed);
    } else {
        for (size_t i = 0; i < old_count; i++)
            worse |= print_changes(old_items[i].folder, old_items[i].report,
                                   pp_collection_get(after, old_items[i].folder), &changed);
        for (size_t i = 0; i < new_count; i++)
            if (!pp_collection_get(before, new_items[i].folder))
                worse |= print_changes(new_items[i].folder, NULL, new_items[i].report, &changed);
    }
    puts(worse ? "There is a regression." : changed ? "No regression." : "No change.");
    return worse;
}
