/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What changed from one report to another: verdicts, margins and pixels. */
#include <math.h>
#include <png.h>
#include <string.h>

#include "reports/formats.h"

#define MOST_PIXELS (1U << 20)

/* Returns `worse`. */
G_GNUC_PRINTF(3, 4)
static bool say(GString *out, bool worse, const char *format, ...)
{
    g_autofree char *text = NULL;
    va_list args;

    va_start(args, format);
    text = g_strdup_vprintf(format, args);
    va_end(args);
    g_string_append(out, worse ? "REGRESSION " : "changed    ");
    pp_append_plain(out, text);
    g_string_append_c(out, '\n');
    return worse;
}

/* A waiver hides nothing here. */
static int badness(const json_t *judged)
{
    return pp_get(judged, "rig_fault")              ? 4
           : pp_has_text(judged, "verdict", "fail") ? 3
           : pp_has_text(judged, "verdict", "inconclusive")
               ? 2
               : pp_has_text(judged, "verdict", "warning");
}

/* Margins move by a sample from run to run, and waits by far more, so only real loss is shown. */
static void compare_margins(GString *out, const json_t *before, const json_t *after)
{
    double was = pp_get_number(before, "measured.margin_ns"),
           is = pp_get_number(after, "measured.margin_ns");
    double noise = pp_get_number(before, "measured.uncertainty_ns") +
                   pp_get_number(after, "measured.uncertainty_ns");

    if (was - is > noise + 0.001)
        say(out, false, "%s: lost margin, from %s to %s", pp_get_text(after, "id"),
            pp_label_ns(was).text, pp_label_ns(is).text);
}

static bool compare_check(GString *out, const char *id, const json_t *before, const json_t *after)
{
    bool proof_lost =
        pp_has_text(before, "verdict", "pass") && !pp_has_text(after, "verdict", "pass");
    bool worse = false;

    if (!pp_has_text(before, "verdict", pp_get_text(after, "verdict")))
        worse = say(out, proof_lost || badness(after) > badness(before), "%s: %s -> %s. %s", id,
                    before ? pp_label_verdict(before).text : "absent",
                    after ? pp_label_verdict(after).text : "absent", pp_get_text(after, "message"));
    compare_margins(out, before, after);
    return worse;
}

static uint8_t *pixels_of(const json_t *report, png_image *image)
{
    g_autoptr(GBytes) png = pp_get_png(report, "png");
    g_autofree uint8_t *pixels = NULL;

    *image = (png_image){.version = PNG_IMAGE_VERSION};
    if (!png || !png_image_begin_read_from_memory(image, g_bytes_get_data(png, NULL),
                                                  g_bytes_get_size(png)))
        return NULL;
    if ((uint64_t)image->width * image->height > MOST_PIXELS) {
        png_image_free(image);
        return NULL;
    }
    image->format = PNG_FORMAT_RGB;
    pixels = g_malloc0((size_t)3 * image->width * image->height);
    return png_image_finish_read(image, NULL, pixels, 0, NULL) ? g_steal_pointer(&pixels) : NULL;
}

static bool compare_pixels(GString *out, const json_t *before, const json_t *after)
{
    png_image old_image, new_image;
    g_autofree uint8_t *old_pixels = pixels_of(before, &old_image);
    g_autofree uint8_t *new_pixels = pixels_of(after, &new_image);
    /* A picture that matches what was expected of it changed on purpose. */
    bool intended = pp_has_text(pp_find_check(after, "picture.match"), "verdict", "pass");
    size_t changed = 0, first = 0;

    if (!old_pixels || !new_pixels)
        return false;
    if (old_image.width != new_image.width || old_image.height != new_image.height)
        return say(out, !intended, "picture: its size differs");
    for (size_t i = 0; i < (size_t)old_image.width * old_image.height; i++)
        if (memcmp(old_pixels + 3 * i, new_pixels + 3 * i, 3) != 0 && !changed++)
            first = i;
    return changed &&
           say(out, !intended, "picture: %zu pixel(s) changed, the first at x %zu, y %zu", changed,
               first % old_image.width, first / old_image.width);
}

bool pp_render_diff(GString *out, const json_t *before, const json_t *after)
{
    bool worse = false;
    json_t *check;
    size_t i;

    if (strcmp(pp_label_subject(before).text, pp_label_subject(after).text) != 0)
        say(out, false, "subject: %s -> %s", pp_label_subject(before).text,
            pp_label_subject(after).text);
    if (badness(before) != badness(after))
        worse = say(out, badness(after) > badness(before), "verdict: %s -> %s",
                    pp_label_verdict(before).text, pp_label_verdict(after).text);
    json_array_foreach (pp_get(after, "checks"), i, check)
        worse |= compare_check(out, pp_get_text(check, "id"),
                               pp_find_check(before, pp_get_text(check, "id")), check);
    json_array_foreach (pp_get(after, "rig_fault") ? NULL : pp_get(before, "checks"), i, check)
        if (!pp_find_check(after, pp_get_text(check, "id")))
            worse |= compare_check(out, pp_get_text(check, "id"), check, NULL);
    return compare_pixels(out, before, after) || worse;
}
