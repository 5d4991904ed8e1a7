/* SPDX-License-Identifier: GPL-3.0-or-later */
/* workload spi|drifting|i2c|8080|idle SECONDS FILE: writes a benchmark capture, as .sr, .vcd or
 * .csv. */
#include <stdio.h>
#include <string.h>

#include "decoders/datasheet/datasheet.h"
#include "harness/rig/recorder.h"

#define BLOCK 65536

struct writer {
    enum pp_bus_type bus;
    uint32_t roles, levels, written;
    double rate;
    uint64_t samples;
    GRand *random;
    FILE *text; /* or else `recorder` */
    bool csv;
    double half_period, fraction; /* of SCLK, in samples */
    struct pp_recorder *recorder;
    size_t unit, used;
    uint8_t block[BLOCK];
};

static void write_text(struct writer *out)
{
    if (out->csv)
        fprintf(out->text, "%.9f", (double)out->samples / out->rate);
    else
        fprintf(out->text, "#%.0f", 1e10 * (double)out->samples / out->rate);
    PP_FOR_EACH_BIT (role, out->csv || !out->samples ? out->roles
                                                     : out->roles & (out->levels ^ out->written))
        fprintf(out->text, out->csv ? ",%u" : " %u%c", out->levels >> role & 1, (char)('!' + role));
    fputc('\n', out->text);
    out->written = out->levels;
}

/* Sets some lines, and keeps them for so many samples. */
static void hold(struct writer *out, uint32_t mask, uint32_t levels, uint64_t samples)
{
    unsigned sample = 0, bit = 0;

    out->levels = (out->levels & ~mask) | (levels & mask);
    if (out->text && (out->levels != out->written || !out->samples))
        write_text(out);
    out->samples += samples;
    PP_FOR_EACH_BIT (role, out->roles)
        sample |= (out->levels >> role & 1) << bit++;
    for (; !out->text && samples; samples--) {
        out->block[out->used++] = (uint8_t)sample;
        if (out->unit == 2)
            out->block[out->used++] = (uint8_t)(sample >> 8);
        if (out->used == BLOCK) {
            pp_recorder_logic(out->recorder, out->block, BLOCK / out->unit, out->unit);
            out->used = 0;
        }
    }
}

static uint64_t next_phase(struct writer *out)
{
    uint64_t samples = (uint64_t)(out->fraction += out->half_period);

    out->fraction -= (double)samples;
    return samples;
}

/* SPI at 4 MHz and I2C at 375 kHz, both at 24 MS/s; 8080 at 2 MHz and 12 MS/s. */
static void send_byte(struct writer *out, unsigned byte)
{
    for (int bit = 7; out->bus == PP_SPI4 && bit >= 0; bit--) {
        hold(out, PP_BIT(PP_SCLK) | PP_BIT(PP_SDIN), (byte >> bit & 1) << PP_SDIN, next_phase(out));
        hold(out, PP_BIT(PP_SCLK), UINT32_MAX, next_phase(out));
    }
    for (int bit = 8; out->bus == PP_I2C && bit >= 0; bit--) {
        hold(out, PP_BIT(PP_SDA), (byte << 1 >> bit & 1) << PP_SDA, 31);
        hold(out, PP_BIT(PP_SCL), UINT32_MAX, 26);
        hold(out, PP_BIT(PP_SCL), 0, 7);
    }
    if (out->bus == PP_8080) {
        hold(out, PP_DATA_BUS | PP_BIT(PP_WR), byte, 3);
        hold(out, PP_BIT(PP_WR), UINT32_MAX, 3);
    }
}

/* With no `bytes`, random ones. */
static void send(struct writer *out, bool is_data, const uint8_t *bytes, size_t count)
{
    hold(out, PP_BIT(PP_CS) | PP_BIT(PP_DC) | PP_BIT(PP_SDA), is_data ? PP_BIT(PP_DC) : 0,
         out->bus == PP_I2C ? 24 : 4);
    if (out->bus == PP_I2C) {
        hold(out, PP_BIT(PP_SCL), 0, 7);
        send_byte(out, 0x7E);
        send_byte(out, is_data ? 0x40 : 0);
    }
    for (size_t i = 0; i < count; i++)
        send_byte(out, bytes ? bytes[i] : g_rand_int(out->random) & 0xFF);
    hold(out, PP_BIT(PP_SCLK) | PP_BIT(PP_SDA), 0, out->bus == PP_I2C ? 31 : 3);
    hold(out, PP_BIT(PP_SCL) | PP_BIT(PP_CS), UINT32_MAX, out->bus == PP_I2C ? 24 : 3);
    hold(out, PP_BIT(PP_SDA), UINT32_MAX, out->bus == PP_I2C ? 48 : 1);
}

static void send_command(struct writer *out, const uint8_t *bytes, size_t count)
{
    send(out, false, bytes, out->bus == PP_I2C ? count : 1);
    if (out->bus != PP_I2C && count > 1)
        send(out, true, bytes + 1, count - 1);
}

static void send_frame(struct writer *out)
{
    for (uint8_t page = 0; out->bus == PP_I2C && page < 13; page++) {
        send_command(out, (uint8_t[]){0xB0 + page, 0x10, 0x00}, 3);
        send(out, true, NULL, 640);
    }
    if (out->bus != PP_I2C) {
        send_command(out, (uint8_t[]){0x5C}, 1);
        send(out, true, NULL, out->bus == PP_SPI4 ? 49152 : 8192);
    }
}

static void open_writer(struct writer *out, const char *path)
{
    g_autofree char *folder = g_path_get_dirname(path);
    unsigned bit = 0;

    out->unit = out->bus == PP_8080 ? 2 : 1;
    out->csv = g_str_has_suffix(path, ".csv");
    if (g_str_has_suffix(path, ".sr"))
        out->recorder = pp_recorder_new(folder, NULL);
    else if ((out->text = fopen(path, "we")))
        fputs(
            out->csv
                ? "Time [s]"
                : "$comment Acquisition with 8/8 channels at 24 MHz $end\n$timescale 100 ps $end\n",
            out->text);
    if (!out->recorder && !out->text)
        g_error("cannot write %s", path);
    PP_FOR_EACH_BIT (role, out->roles) {
        if (out->recorder)
            pp_recorder_name_bit(out->recorder, bit++, pp_role_label(role));
        else if (out->csv)
            fprintf(out->text, ",%s", pp_role_label(role));
        else
            fprintf(out->text, "$var wire 1 %c %s $end\n", (char)('!' + role), pp_role_label(role));
    }
    if (out->text)
        fputs(out->csv ? "\n" : "$enddefinitions $end\n", out->text);
}

int main(int argc, char **argv)
{
    g_autofree struct writer *out = g_new0(struct writer, 1);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autoptr(pp_datasheet) sheet = NULL;

    bool saved;

    if (argc != 4)
        return 2;
    out->bus = pp_bus_by_name(argv[1]) == PP_I2C || pp_bus_by_name(argv[1]) == PP_8080
                   ? pp_bus_by_name(argv[1])
                   : PP_SPI4;
    out->roles =
        (pp_bus_info(out->bus)->required | pp_bus_info(out->bus)->optional) & ~PP_BIT(PP_VDD);
    out->rate = out->bus == PP_8080 ? 12e6 : 24e6;
    out->random = random;
    /* A clock that is out of step with the samples, as real ones are. */
    out->half_period = !strcmp(argv[1], "drifting") ? 3.0517 : 3;
    sheet = pp_datasheet_load(out->bus == PP_I2C    ? "nhd-c"
                              : out->bus == PP_8080 ? "nhd-5"
                                                    : "nhd-1",
                              pp_bus_info(out->bus)->name, NULL, NULL);
    open_writer(out, argv[3]);
    for (int phase = 0; phase < 3; phase++)
        hold(out, UINT32_MAX,
             (PP_RESTING_HIGH | PP_BIT(PP_CS)) & ~(phase == 1 ? PP_BIT(PP_RES) : 0), 24001);
    for (const struct pp_call *call = (const void *)sheet->init->data;
         call < (const struct pp_call *)(const void *)sheet->init->data + sheet->init->len; call++)
        send_command(out, call->bytes, call->count);
    while ((double)out->samples < g_ascii_strtod(argv[2], NULL) * out->rate) {
        send_frame(out);
        hold(out, 0, 0, !strcmp(argv[1], "idle") ? 5 * (uint64_t)out->rate : 0);
    }
    if (out->text)
        return fclose(out->text) != 0;
    pp_recorder_logic(out->recorder, out->block, out->used / out->unit, out->unit);
    saved = pp_recorder_save(out->recorder, argv[3], out->rate, NULL, NULL);
    pp_recorder_free(out->recorder);
    return !saved;
}
