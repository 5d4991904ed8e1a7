/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decoders/datasheet/commands.h"

#include <string.h>

#define NAME(constant, name) #name,

static const char *const action_names[] = {PP_ACTIONS(NAME) NULL};
static const char *const modelled_names[] = {PP_SETTINGS(NAME)};

struct loader {
    struct pp_yaml *yaml;
    const struct pp_selection *selection;
    struct pp_command_table *table;
    const char *patterns[PP_MAX_PATTERNS]; /* of the command being read */
};

static const char *keep(struct loader *loader, pp_node *map, const char *key)
{
    const char *text = pp_yaml_text(loader->yaml, map, key, NULL);

    return text ? g_string_chunk_insert_const(loader->selection->strings, text) : NULL;
}

static int intern_setting(struct loader *loader, pp_node *node)
{
    struct pp_command_table *table = loader->table;
    const char *name = pp_yaml_as_text(loader->yaml, node, NULL);

    if (!name)
        return PP_UNKNOWN;
    for (int i = 0; i < table->setting_count; i++)
        if (!strcmp(name, table->setting_names[i]))
            return i;
    if (table->setting_count == PP_MAX_SETTINGS) {
        pp_yaml_reject(loader->yaml, node, "more than %d settings", PP_MAX_SETTINGS);
        return PP_UNKNOWN;
    }
    table->setting_names[table->setting_count] =
        g_string_chunk_insert(loader->selection->strings, name);
    return table->setting_count++;
}

static uint8_t bits_marked(const char *pattern, char mark)
{
    unsigned mask = 0;

    for (int bit = 0; pattern && bit < 8; bit++)
        mask = mask << 1 | (pattern[bit] == mark);
    return (uint8_t)mask;
}

/* A byte is two hex digits, or eight marks: 0 and 1 fixed, x ignored, a letter for a field. */
static void read_pattern(struct loader *loader, struct pp_command *command, unsigned byte,
                         pp_node *node)
{
    const char *text = pp_yaml_as_text(loader->yaml, node, "");

    if (strlen(text) == 2 && g_ascii_isxdigit(text[0]) && g_ascii_isxdigit(text[1])) {
        command->fixed_mask[byte] = 0xFF;
        command->fixed_bits[byte] = (uint8_t)g_ascii_strtoull(text, NULL, 16);
    } else if (strlen(text) == 8) {
        loader->patterns[byte] = text;
        command->fixed_bits[byte] = bits_marked(text, '1');
        command->fixed_mask[byte] = bits_marked(text, '0') | command->fixed_bits[byte];
    } else {
        pp_yaml_reject(loader->yaml, node, "'%s' is neither two hex digits nor eight bits", text);
    }
}

static void read_value_names(struct loader *loader, struct pp_field *field, pp_node *names)
{
    struct pp_yaml *yaml = loader->yaml;

    field->names = g_new0(const char *, 256);
    for (size_t i = 0; i < pp_yaml_pairs(yaml, names); i++) {
        int value = pp_yaml_as_int(yaml, pp_yaml_key(yaml, names, i), 0, 255, 0);

        field->names[value] = g_string_chunk_insert_const(
            loader->selection->strings, pp_yaml_as_text(yaml, pp_yaml_value(yaml, names, i), ""));
    }
}

static void read_field(struct loader *loader, struct pp_command *command, pp_node *letter,
                       pp_node *node)
{
    struct pp_yaml *yaml = loader->yaml;
    char mark = pp_yaml_as_text(yaml, letter, "")[0];
    struct pp_field field = {0};

    for (uint8_t byte = 0; byte < PP_MAX_PATTERNS && !field.mask; byte++) {
        field.byte = byte;
        field.mask = bits_marked(loader->patterns[byte], mark);
    }
    if (!field.mask || command->field_count == PP_MAX_FIELDS) {
        pp_yaml_reject(yaml, letter, "no bit is marked '%c', or there are too many fields", mark);
        return;
    }
    pp_yaml_expect(yaml, node, "",
                   "setting label unit min max values times add power_of_two hidden doubtful");
    field.setting = intern_setting(loader, pp_yaml_get(yaml, node, "setting"));
    field.label = keep(loader, node, "label");
    field.unit = keep(loader, node, "unit");
    field.min = pp_yaml_int(yaml, node, "min", 0, 255, 0);
    field.max = pp_yaml_int(yaml, node, "max", 0, 255, 255);
    field.times = pp_yaml_int(yaml, node, "times", 1, 255, 1);
    field.add = pp_yaml_int(yaml, node, "add", 0, 255, 0);
    field.power_of_two = pp_yaml_flag(yaml, node, "power_of_two", false);
    field.hidden = pp_yaml_flag(yaml, node, "hidden", false);
    field.doubtful = pp_yaml_flag(yaml, node, "doubtful", false);
    if (pp_yaml_get(yaml, node, "values"))
        read_value_names(loader, &field, pp_yaml_get(yaml, node, "values"));
    command->fields[command->field_count++] = field;
}

static void read_arguments(struct loader *loader, struct pp_command *command, pp_node *row)
{
    struct pp_yaml *yaml = loader->yaml;
    pp_node *args = pp_yaml_get(yaml, row, "args");
    pp_node *fields = pp_yaml_get(yaml, row, "fields");
    pp_node *widths = pp_yaml_get(yaml, row, "table");

    memset(loader->patterns, 0, sizeof loader->patterns);
    read_pattern(loader, command, 0, pp_yaml_get(yaml, row, "op"));
    if (pp_yaml_length(yaml, args) >= PP_MAX_PATTERNS)
        pp_yaml_reject(yaml, args, "more than %d arguments; use 'table'", PP_MAX_PATTERNS - 1);
    for (; command->args < pp_yaml_length(yaml, args); command->args++)
        read_pattern(loader, command, command->args + 1, pp_yaml_item(yaml, args, command->args));
    for (size_t i = 0; i < pp_yaml_pairs(yaml, fields); i++)
        read_field(loader, command, pp_yaml_key(yaml, fields, i), pp_yaml_value(yaml, fields, i));
    if (widths) {
        pp_yaml_expect(yaml, widths, "count max", "step");
        command->args = (unsigned)pp_yaml_int(yaml, widths, "count", 1, PP_MAX_ARGS, 1);
        command->table_max = pp_yaml_int(yaml, widths, "max", 1, 255, 255);
        command->table_step = pp_yaml_int(yaml, widths, "step", 1, 255, 1);
    }
}

static void claim_opcodes(struct loader *loader, const struct pp_command *command, pp_node *row)
{
    for (int ext = 0; ext < 2; ext++) {
        for (unsigned opcode = 0; opcode < 256 && command->ext != !ext; opcode++) {
            if ((opcode & command->fixed_mask[0]) != command->fixed_bits[0])
                continue;
            if (loader->table->by_opcode[ext][opcode])
                pp_yaml_reject(loader->yaml, row, "opcode %02X is listed twice", opcode);
            loader->table->by_opcode[ext][opcode] = command;
        }
    }
}

static void read_command(struct loader *loader, pp_node *row)
{
    struct pp_yaml *yaml = loader->yaml;
    struct pp_command *command = &loader->table->rows[loader->table->count];
    pp_node *sets = pp_yaml_get(yaml, row, "sets");

    pp_yaml_expect(yaml, row, "op name",
                   "args fields table sets action buses revisions ext guarded");
    if (!pp_revision_applies(yaml, row, loader->selection->revision))
        return;
    command->index = loader->table->count++;
    command->name = keep(loader, row, "name");
    command->action = pp_yaml_as_choice(yaml, pp_yaml_get(yaml, row, "action"), action_names, 0);
    command->buses = pp_read_buses(yaml, pp_yaml_get(yaml, row, "buses"));
    command->ext = pp_yaml_int(yaml, row, "ext", 0, 1, PP_UNKNOWN);
    command->guarded = pp_yaml_flag(yaml, row, "guarded", false);
    read_arguments(loader, command, row);
    if (pp_yaml_pairs(yaml, sets) > G_N_ELEMENTS(command->sets))
        pp_yaml_reject(yaml, sets, "a command sets four constants at most");
    for (unsigned i = 0; i < pp_yaml_pairs(yaml, sets); i++) {
        command->sets[i].setting = intern_setting(loader, pp_yaml_key(yaml, sets, i));
        command->sets[i].value = pp_yaml_as_int(yaml, pp_yaml_value(yaml, sets, i), 0, 255, 0);
        command->set_count++;
    }
    claim_opcodes(loader, command, row);
}

static void read_values(struct loader *loader, const char *key, int *values)
{
    struct pp_yaml *yaml = loader->yaml;
    pp_node *map = pp_yaml_get(yaml, pp_yaml_root(yaml), key);

    for (size_t i = 0; i < pp_yaml_pairs(yaml, map); i++) {
        int setting = intern_setting(loader, pp_yaml_key(yaml, map, i));

        if (setting != PP_UNKNOWN)
            values[setting] = pp_yaml_as_int(yaml, pp_yaml_value(yaml, map, i), 0, 255, 0);
    }
}

struct pp_command_table *pp_command_table_read(struct pp_yaml *yaml,
                                               const struct pp_selection *selection)
{
    struct pp_command_table *table = g_new0(struct pp_command_table, 1);
    struct loader loader = {.yaml = yaml, .selection = selection, .table = table};
    pp_node *rows = pp_yaml_get(yaml, pp_yaml_root(yaml), "commands");

    memcpy(table->setting_names, modelled_names, sizeof modelled_names);
    table->setting_count = PP_MODELLED_SETTINGS;
    table->source = keep(&loader, pp_yaml_root(yaml), "command_source");
    if (pp_yaml_length(yaml, rows) > PP_MAX_COMMANDS)
        pp_yaml_reject(yaml, rows, "more than %d commands", PP_MAX_COMMANDS);
    for (size_t i = 0; i < pp_yaml_length(yaml, rows); i++)
        read_command(&loader, pp_yaml_item(yaml, rows, i));
    for (int i = 0; i < PP_MAX_SETTINGS; i++)
        table->reset[i] = PP_UNKNOWN;
    read_values(&loader, "reset", table->reset);
    read_values(&loader, "assume", table->assumed);
    return table;
}

void pp_command_table_free(struct pp_command_table *table)
{
    for (unsigned i = 0; table && i < table->count; i++)
        for (unsigned f = 0; f < table->rows[i].field_count; f++)
            g_free(table->rows[i].fields[f].names);
    g_free(table);
}

const struct pp_command *pp_command_for_setting(const struct pp_command_table *table, int setting,
                                                const struct pp_field **field)
{
    for (const struct pp_command *row = table->rows; row < table->rows + table->count; row++) {
        for (*field = row->fields; *field < row->fields + row->field_count; ++*field)
            if ((*field)->setting == setting)
                return row;
        *field = NULL;
        for (unsigned i = 0; i < row->set_count; i++)
            if (row->sets[i].setting == setting)
                return row;
    }
    *field = NULL;
    return NULL;
}
