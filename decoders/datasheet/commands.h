/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A controller's command table, and the settings that its commands write. */
#ifndef PP_DECODERS_DATASHEET_COMMANDS_H
#define PP_DECODERS_DATASHEET_COMMANDS_H

#include "decoders/datasheet/limits.h"

#define PP_MAX_ARGS 63
#define PP_MAX_PATTERNS 6
#define PP_MAX_FIELDS 8
#define PP_MAX_COMMANDS 64
#define PP_MAX_SETTINGS 96
#define PP_UNKNOWN (-1)

/* The settings that the models act on. A datasheet file adds others simply by naming them. */
/* clang-format off */
#define PP_SETTINGS(X) \
    X(COLUMN_START, column_start) X(COLUMN_END, column_end) X(ROW_START, row_start) \
    X(ROW_END, row_end) X(VERTICAL, vertical) X(COLUMN_REMAP, column_remap) \
    X(NIBBLE_REMAP, nibble_remap) X(COLOUR_SWAP, colour_swap) X(COM_REVERSE, com_reverse) \
    X(COM_SPLIT, com_split) X(DUAL_COM, dual_com) X(DEPTH, depth) X(START_LINE, start_line) \
    X(OFFSET, offset) X(MUX, mux) X(ALL_OFF, all_off) X(ALL_ON, all_on) X(INVERSE, inverse) \
    X(PARTIAL, partial) X(PARTIAL_FIRST, partial_first) X(PARTIAL_LAST, partial_last) \
    X(DISPLAY, display) X(LOCK, lock) X(LOCK_CODE, lock_code) X(UNGUARDED, unguarded) \
    X(REGULATOR, regulator) X(SCROLLING, scrolling) X(SCROLL_FIRST, scroll_first) \
    X(SCROLL_ROWS, scroll_rows) X(EXT, ext) X(PAGE, page) X(COLUMN_LOW, column_low) \
    X(COLUMN_HIGH, column_high) X(DUTY, duty) X(FIRST_COM, first_com) X(SLEEP, sleep) \
    X(OSCILLATOR, oscillator) X(POWER, power) X(ICON, icon) X(FRC, frc) X(PWM, pwm) \
    X(GREY_LEVEL, grey_level) X(GREY_FRAME, grey_frame) X(GREY_WIDTH, grey_width)
/* clang-format on */

#define PP_SETTING_CONSTANT(constant, name) PP_SET_##constant,
enum pp_setting { PP_SETTINGS(PP_SETTING_CONSTANT) PP_MODELLED_SETTINGS };

/* What a command does beyond writing its settings. */
/* clang-format off */
#define PP_ACTIONS(X) \
    X(NONE, none) X(COLUMNS, columns) X(ROWS, rows) X(COLUMN, column) X(PAGE, page) \
    X(WRITE, write) X(READ, read) X(PARTIAL, partial) X(LOCK, lock) X(REGULATOR, regulator) \
    X(POWER, power) X(GREY_LOAD, grey_load) X(GREY_ENABLE, grey_enable) X(GREY_SET, grey_set) \
    X(GREY_LINEAR, grey_linear) X(GREY_WIDTH, grey_width) X(SCROLL_SETUP, scroll_setup) \
    X(SCROLL_STOP, scroll_stop) X(ICON, icon) X(MODIFY_START, modify_start) \
    X(MODIFY_END, modify_end) X(SOFT_RESET, soft_reset)
/* clang-format on */

#define PP_ACTION_CONSTANT(constant, name) PP_ACT_##constant,
enum pp_action { PP_ACTIONS(PP_ACTION_CONSTANT) };

struct pp_field {
    int setting;  /* or PP_UNKNOWN */
    uint8_t byte; /* 0 is the opcode */
    uint8_t mask;
    int min, max;
    bool doubtful; /* its range is not confirmed by the maker */
    /* How it reads: the name of the value, or times x value + add, or 2 ^ value. */
    const char *label, *unit;
    const char **names; /* 256 entries, NULL for an undefined value; or NULL */
    int times, add;
    bool power_of_two, hidden;
};

struct pp_command {
    const char *name;
    unsigned index;
    unsigned args;
    enum pp_action action;
    unsigned buses;
    int ext;      /* the EXT state in which it exists, or PP_UNKNOWN for both */
    bool guarded; /* needs the SSD1351's FD B1 */
    /* The bits of the opcode and of each argument that have a fixed value. */
    uint8_t fixed_mask[PP_MAX_PATTERNS], fixed_bits[PP_MAX_PATTERNS];
    struct pp_field fields[PP_MAX_FIELDS];
    unsigned field_count;
    struct {
        int setting, value;
    } sets[4];
    unsigned set_count;
    /* Non-zero where the arguments are a table of rising pulse widths. */
    int table_max, table_step;
};

struct pp_command_table {
    const char *source;
    struct pp_command rows[PP_MAX_COMMANDS];
    unsigned count;
    const struct pp_command *by_opcode[2][256]; /* indexed by EXT */
    const char *setting_names[PP_MAX_SETTINGS + 1];
    int setting_count;
    int reset[PP_MAX_SETTINGS];   /* PP_UNKNOWN where none is published */
    int assumed[PP_MAX_SETTINGS]; /* what the model uses in that case */
};

/* One command as sent. */
struct pp_call {
    const struct pp_command *command; /* NULL for an unknown opcode */
    uint8_t bytes[1 + PP_MAX_ARGS];
    unsigned count;
};

/* The caller frees the table with pp_command_table_free(), which accepts NULL. */
struct pp_command_table *pp_command_table_read(struct pp_yaml *yaml,
                                               const struct pp_selection *selection);
void pp_command_table_free(struct pp_command_table *table);
/* The first command that writes the setting, or NULL. `field` is NULL if it has none for it. */
const struct pp_command *pp_command_for_setting(const struct pp_command_table *table, int setting,
                                                const struct pp_field **field);

static inline int pp_field_value(const struct pp_field *field, const uint8_t *bytes)
{
    return (bytes[field->byte] & field->mask) >> __builtin_ctz(field->mask);
}

/* Whether the command only says where pixels go. */
static inline bool pp_command_is_addressing(const struct pp_command *command)
{
    return command->action >= PP_ACT_COLUMNS && command->action <= PP_ACT_READ;
}

/* Each appends to `out`: "64 rows"; "CA 3F"; "Set Multiplex Ratio: 64 rows". */
void pp_field_describe(GString *out, const struct pp_field *field, int value);
void pp_call_spell(GString *out, const struct pp_call *call);
void pp_call_describe(GString *out, const struct pp_call *call);

#endif
