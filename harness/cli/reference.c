/* SPDX-License-Identifier: GPL-3.0-or-later */
/* panelproof list, and panelproof explain */
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "decoders/base/paths.h"
#include "harness/cli/cli.h"
#include "harness/judge/rules.h"

static void print_module(const struct pp_datasheet *sheet)
{
    const struct pp_glass *glass = &sheet->glass;
    int step = ABS(glass->segments.step), per_column = sheet->chip == PP_CHIP_SSD1322 ? 4 : 1;
    int first = glass->segments.step > 0 ? glass->segments.first
                                         : glass->segments.first + 1 - step * glass->width;
    g_autofree char *buses = pp_bus_list(sheet->buses);
    g_autofree char *size = g_strdup_printf("%dx%d", glass->width, glass->height);

    printf("%-23s %-10s %-8s %02X-%02X        %s\n", sheet->name, sheet->controller, size,
           first / per_column, (first + step * glass->width - 1) / per_column, buses);
}

static int list_modules(GError **error)
{
    g_autoptr(GPtrArray) files = pp_data_files("datasheets/modules");

    puts("MODULE                  CONTROLLER GLASS    RAM COLUMNS  BUSES (default first)");
    for (unsigned i = 0; i < files->len; i++) {
        g_autoptr(pp_datasheet) sheet = pp_datasheet_load(files->pdata[i], NULL, NULL, error);

        if (!sheet)
            return 0;
        print_module(sheet);
    }
    puts("\nWith --limits, any I2C bus: i2c-standard, i2c-fast, i2c-fast-plus");
    return 0;
}

int pp_cli_list(struct pp_options *options, GError **error)
{
    const char *what = *options->operands ? *options->operands : "modules";
    g_autoptr(GPtrArray) rigs = pp_data_files("rigs");
    g_autofree char *bench = pp_helper_path("bench");

    if (!strcmp(what, "modules"))
        return list_modules(error);
    if (!strcmp(what, "rules")) {
        for (const struct pp_rule *rule = pp_rules(); rule->id; rule++)
            printf("%-24s %s\n", rule->id, rule->title);
    } else if (!strcmp(what, "rigs")) {
        for (unsigned i = 0; i < rigs->len; i++)
            puts(rigs->pdata[i]);
    } else if (!strcmp(what, "faults")) {
        execl(bench, bench, "faults", NULL);
        pp_rig_fault(error, "%s: cannot be started", bench);
    } else {
        pp_bad_input(error, "cannot list '%s'; choose from: modules, rules, rigs, faults", what);
    }
    return 0;
}

static void add_sheets(GPtrArray *sheets, const char *module, const struct pp_options *options,
                       GError **error)
{
    g_autoptr(pp_datasheet) first =
        pp_datasheet_load(module, options->module ? options->bus : NULL, options->revision,
                          options->module ? error : NULL);

    PP_FOR_EACH_BIT (bus, first ? first->buses : 0)
        if (!options->bus || pp_bus_by_name(options->bus) == (int)bus)
            g_ptr_array_add(sheets, pp_datasheet_load(module, pp_bus_info(bus)->name,
                                                      options->revision, error));
}

static GPtrArray *sheets_asked_for(const struct pp_options *options, GError **error)
{
    g_autoptr(GPtrArray) modules = pp_data_files("datasheets/modules");
    GPtrArray *sheets = g_ptr_array_new_with_free_func((GDestroyNotify)pp_datasheet_free);

    if (options->module)
        add_sheets(sheets, options->module, options, error);
    for (unsigned i = 0; !options->module && i < modules->len; i++)
        add_sheets(sheets, modules->pdata[i], options, error);
    for (const char *const *name =
             (const char *const[]){"i2c-standard", "i2c-fast", "i2c-fast-plus", NULL};
         *name && !options->module && !*error; name++)
        if (!options->bus || pp_bus_by_name(options->bus) == PP_I2C)
            g_ptr_array_add(sheets, pp_datasheet_load_limits(*name, error));
    return sheets;
}

/* Modules with one controller share most limits, so each is given once, with the buses it has. */
static void collect_limit(GPtrArray *rows, GHashTable *buses, const struct pp_datasheet *sheet,
                          enum pp_interval interval)
{
    const struct pp_limit *limit = &sheet->limits.of[interval];
    g_autoptr(json_t) figures =
        json_pack("{s{so? so?}}", "limit", "min_ns", json_real(limit->min_ns), "max_ns",
                  json_real(limit->max_ns));
    const char *variant = interval == PP_RESET_PULSE_WARM ? " once running"
                          : interval == PP_T_PWCSL_READ || interval == PP_T_PWCSL_READ_BY_E
                              ? " when reading"
                              : "";
    char *row = g_strdup_printf("%s%s%s%s (%s)", pp_label_limit(figures).text, variant,
                                limit->doubt ? ", a warning only, as " : "",
                                limit->doubt ? limit->doubt : "", limit->source);
    unsigned known = GPOINTER_TO_UINT(g_hash_table_lookup(buses, row));

    if (!known)
        g_ptr_array_add(rows, row);
    g_hash_table_insert(buses, row, GUINT_TO_POINTER(known | PP_BIT(sheet->bus)));
}

static void explain(const struct pp_rule *rule, const GPtrArray *sheets, bool markdown)
{
    g_autoptr(GHashTable) buses = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GPtrArray) rows = g_ptr_array_new();
    unsigned applies = 0;

    printf(markdown ? "## %s\n\n**%s.** %s" : "%s: %s\n%s", rule->id, rule->title, rule->meaning);
    if (rule->advice)
        printf(" If it fails: %s", rule->advice);
    PP_FOR_EACH_BIT (role, rule->needs)
        printf(" It needs the %s channel.", pp_role_label(role));
    for (unsigned i = 0; i < sheets->len; i++) {
        const struct pp_datasheet *sheet = sheets->pdata[i];

        applies |= pp_rule_applies(rule, sheet) ? PP_BIT(sheet->bus) : 0;
        for (int k = 0; k < PP_RULE_INTERVALS; k++)
            if (sheet->limits.of[rule->intervals[k]].source)
                collect_limit(rows, buses, sheet, rule->intervals[k]);
    }
    if (!rows->len) {
        g_autofree char *list = pp_bus_list(applies);

        printf(" Buses: %s.", applies ? list : "none of those asked for");
    }
    fputs(markdown && rows->len ? "\n\n" : "\n", stdout);
    for (unsigned i = 0; i < rows->len; i++) {
        g_autofree char *list =
            pp_bus_list(GPOINTER_TO_UINT(g_hash_table_lookup(buses, rows->pdata[i])));

        printf("%s %s: %s\n", markdown ? "-" : " ", list, (const char *)rows->pdata[i]);
    }
}

int pp_cli_explain(struct pp_options *options, GError **error)
{
    g_autoptr(GPtrArray) sheets = sheets_asked_for(options, error);
    bool markdown = !g_strcmp0(options->format, "markdown");
    unsigned shown = 0;

    if (options->format && !markdown && strcmp(options->format, "text") != 0)
        return pp_bad_input(error, "--format: '%s' is neither text nor markdown", options->format);
    for (char **name = options->operands; *name && !*error; name++) {
        g_autofree char *family = g_strconcat(*name, g_str_has_suffix(*name, ".") ? "" : ".", NULL);
        unsigned before = shown;

        for (const struct pp_rule *rule = pp_rules(); rule->id; rule++) {
            if (strcmp(*name, "all") != 0 && rule != pp_rule_by_id(*name) &&
                !g_str_has_prefix(rule->id, family))
                continue;
            fputs(shown++ ? "\n" : "", stdout);
            explain(rule, sheets, markdown);
        }
        if (shown == before)
            pp_bad_input(error,
                         "there is no rule or family '%s'; 'panelproof list rules' names them",
                         *name);
    }
    return 0;
}
