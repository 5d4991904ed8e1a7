/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Puts commands into the datasheet's words. */
#include "decoders/datasheet/commands.h"

#define BYTES_SPELLED 16

void pp_field_describe(GString *out, const struct pp_field *field, int value)
{
    if (field->label)
        g_string_append_printf(out, "%s ", field->label);
    if (field->names && field->names[value])
        g_string_append(out, field->names[value]);
    else if (field->names)
        g_string_append_printf(out, "undefined value %d", value);
    else
        g_string_append_printf(
            out, "%d", field->power_of_two ? 1 << (value & 15) : field->times * value + field->add);
    if (field->unit)
        g_string_append_printf(out, " %s", field->unit);
}

void pp_call_spell(GString *out, const struct pp_call *call)
{
    for (unsigned i = 0; i < MIN(call->count, BYTES_SPELLED); i++)
        g_string_append_printf(out, i ? " %02X" : "%02X", call->bytes[i]);
    if (call->count > BYTES_SPELLED)
        g_string_append(out, " ...");
}

void pp_call_describe(GString *out, const struct pp_call *call)
{
    const struct pp_command *command = call->command;
    const char *separator = ": ";

    g_string_append(out, command ? command->name : "Unknown command");
    if (!command)
        return;
    if (call->count <= command->args) {
        g_string_append_printf(out, ": only %u of %u arguments", call->count - 1, command->args);
        return;
    }
    if (command->table_max)
        g_string_append_printf(out, ": %u widths from %u to %u", command->args, call->bytes[1],
                               call->bytes[command->args]);
    for (unsigned i = 0; i < command->field_count; i++) {
        if (command->fields[i].hidden)
            continue;
        g_string_append(out, separator);
        pp_field_describe(out, &command->fields[i],
                          pp_field_value(&command->fields[i], call->bytes));
        separator = ", ";
    }
}
