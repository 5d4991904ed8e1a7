/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The parts of report.json that describe the display: its init, its commands and its picture. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "harness/judge/case.h"

#define DISPLAY_GAMMA 2.2

static json_t *call_json(const struct pp_call *call)
{
    g_autoptr(GString) bytes = g_string_new(NULL);
    g_autoptr(GString) text = g_string_new(NULL);

    pp_call_spell(bytes, call);
    pp_call_describe(text, call);
    return json_pack("{ss so}", "bytes", bytes->str, "text", pp_json_text(text->str));
}

static bool are_equal(const struct pp_call *a, const struct pp_call *b)
{
    return a->count == b->count && !memcmp(a->bytes, b->bytes, a->count);
}

/* Each grey level of the ST7528 is a setting of its own. */
static bool are_alike(const struct pp_call *a, const struct pp_call *b)
{
    return a->command == b->command &&
           (b->command->action != PP_ACT_GREY_WIDTH || a->bytes[0] == b->bytes[0]);
}

/* The sheet's counterpart of a call: an equal one, else the last of its kind, else NULL. */
static const struct pp_call *counterpart(const GArray *reference, const struct pp_call *call)
{
    const struct pp_call *calls = (const void *)reference->data, *found = NULL;

    for (unsigned i = 0; i < reference->len; i++) {
        if (calls[i].command == call->command && are_equal(&calls[i], call))
            return &calls[i];
        found = are_alike(call, &calls[i]) ? &calls[i] : found;
    }
    return found;
}

static json_t *entry_json(const struct pp_case *self, const struct pp_entry *entry)
{
    const struct pp_call *sheet = counterpart(self->sheet->init, &entry->call);
    const char *status = entry->ignored                   ? "ignored"
                         : !sheet                         ? "extra"
                         : are_equal(sheet, &entry->call) ? "same"
                                                          : "differs";
    json_t *json = call_json(&entry->call);

    json_object_update_new(json,
                           json_pack("{sI so ss so}", "number", (json_int_t)entry->number, "at_s",
                                     pp_json_time(self, entry->tick), "status", status, "sheet",
                                     sheet ? call_json(sheet) : json_null()));
    return json;
}

static json_t *missing_json(const struct pp_case *self)
{
    const struct pp_entry *sent = (const void *)self->summary->init->data;
    const struct pp_call *reference = (const void *)self->sheet->init->data;
    json_t *list = json_array();

    for (unsigned i = 0; i < self->sheet->init->len; i++) {
        bool found = false;

        for (unsigned k = 0; k < self->summary->init->len && !found; k++)
            found = sent[k].call.command == reference[i].command &&
                    counterpart(self->sheet->init, &sent[k].call) ==
                        counterpart(self->sheet->init, &reference[i]);
        if (!found)
            json_array_append_new(list, call_json(&reference[i]));
    }
    return list;
}

static json_t *untouched_json(const struct pp_case *self)
{
    const struct pp_command_table *table = self->sheet->commands;
    json_t *list = json_array();

    for (const struct pp_command *command = table->rows; command < table->rows + table->count;
         command++) {
        g_autoptr(GString) value = g_string_new(NULL);
        bool untouched = false;

        for (const struct pp_field *field = command->fields;
             field < command->fields + command->field_count; field++) {
            if (field->setting == PP_UNKNOWN ||
                self->summary->after_init[field->setting] == PP_FROM_COMMAND)
                continue;
            untouched = true;
            if (table->reset[field->setting] != PP_UNKNOWN) {
                g_string_append(value, value->len ? ", " : "");
                pp_field_describe(value, field, table->reset[field->setting]);
            }
        }
        if (untouched && !command->set_count)
            json_array_append_new(list,
                                  json_pack("{so so}", "name", pp_json_text(command->name), "value",
                                            pp_json_text(value->len ? value->str : NULL)));
    }
    return list;
}

json_t *pp_init_json(const struct pp_case *self)
{
    const GArray *journal = self->summary->init;
    json_t *commands;

    if (!journal->len)
        return json_null();
    commands = json_array();
    for (unsigned i = 0; i < journal->len; i++)
        json_array_append_new(
            commands, entry_json(self, (const struct pp_entry *)(const void *)journal->data + i));
    return json_pack("{so so so}", "commands", commands, "not_sent", missing_json(self),
                     "left_at_reset", untouched_json(self));
}

json_t *pp_coverage_json(const struct pp_case *self)
{
    const struct pp_command_table *table = self->sheet->commands;
    json_t *list = json_array();
    int used = 0;

    for (const struct pp_command *command = table->rows; command < table->rows + table->count;
         command++) {
        unsigned first = command->fixed_bits[0], last = first | (uint8_t)~command->fixed_mask[0];
        g_autofree char *opcode = first == last ? g_strdup_printf("%02X", first)
                                                : g_strdup_printf("%02X-%02X", first, last);

        if (!(command->buses & PP_BIT(self->sheet->bus)))
            continue;
        used += self->summary->uses[command->index] != 0;
        json_array_append_new(list, json_pack("{ss so sI}", "opcode", opcode, "name",
                                              pp_json_text(command->name), "count",
                                              (json_int_t)self->summary->uses[command->index]));
    }
    return json_pack("{si si so}", "exercised", used, "total", (int)json_array_size(list),
                     "commands", list);
}

static json_t *png_json(const struct pp_picture *picture)
{
    g_autoptr(GBytes) png = picture ? pp_picture_png(picture) : NULL;
    g_autofree char *text =
        png ? g_base64_encode(g_bytes_get_data(png, NULL), g_bytes_get_size(png)) : NULL;

    return pp_json_text(text);
}

/* How bright a drive level looks, from 0 to 1, under the grey table that was loaded. */
static double brightness(const struct pp_case *self, uint8_t drive)
{
    const struct pp_model_summary *summary = self->summary;
    int width = summary->greys[(drive * (summary->grey_count - 1) + 127) / 255],
        widest = summary->greys[summary->grey_count - 1];
    double share =
        width == PP_UNKNOWN || widest <= 0 ? drive / 255.0 : MIN((double)width / widest, 1);

    return self->sheet->chip == PP_CHIP_ST7528 ? share : pow(share, 1 / DISPLAY_GAMMA);
}

static struct pp_picture *as_seen(const struct pp_case *self)
{
    const struct pp_glass *glass = &self->sheet->glass;
    struct pp_picture *view = pp_picture_new(glass->width, glass->height);
    long lit = glass->lit ? strtol(glass->lit + 1, NULL, 16) : 0xFFFFFF,
         unlit = glass->unlit ? strtol(glass->unlit + 1, NULL, 16) : 0;
    uint8_t shades[3][256];

    for (int drive = 0; drive < 256; drive++) {
        double share = brightness(self, (uint8_t)drive);

        for (int channel = 0, shift = 16; channel < 3; channel++, shift -= 8)
            shades[channel][drive] = (uint8_t)lround(share * (double)(lit >> shift & 0xFF) +
                                                     (1 - share) * (double)(unlit >> shift & 0xFF));
    }
    for (size_t i = 0; i < pp_picture_offset(view, 0, view->height); i++)
        view->rgb[i] = shades[i % 3][self->picture->rgb[i]];
    return view;
}

json_t *pp_panel_json(const struct pp_case *self)
{
    g_autoptr(pp_picture) view = as_seen(self);

    return json_pack("{si si sb so so so so}", "width", view->width, "height", view->height, "on",
                     self->summary->display_on, "png", png_json(self->picture), "view_png",
                     png_json(view), "expected_png", png_json(self->request->expected),
                     "difference_png", png_json(self->difference));
}
