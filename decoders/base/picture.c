/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decoders/base/picture.h"

#include <png.h>

#define LARGEST_SIDE 4096

struct pp_picture *pp_picture_new(int width, int height)
{
    struct pp_picture *picture = g_malloc0(sizeof *picture + 3 * (size_t)width * (size_t)height);

    picture->width = width;
    picture->height = height;
    return picture;
}

void pp_picture_free(struct pp_picture *picture)
{
    g_free(picture);
}

struct pp_picture *pp_picture_read(const char *path, GError **error)
{
    png_image image = {.version = PNG_IMAGE_VERSION};
    g_autoptr(pp_picture) picture = NULL;

    if (png_image_begin_read_from_file(&image, path)) {
        if (image.width > LARGEST_SIDE || image.height > LARGEST_SIDE) {
            png_image_free(&image);
            pp_bad_input(error, "%s: larger than the limit of %d pixels a side", path,
                         LARGEST_SIDE);
            return NULL;
        }
        image.format = PNG_FORMAT_RGB;
        image.flags |= PNG_IMAGE_FLAG_16BIT_sRGB;
        picture = pp_picture_new((int)image.width, (int)image.height);
        if (png_image_finish_read(&image, NULL, picture->rgb, 0, NULL))
            return g_steal_pointer(&picture);
    }
    pp_bad_input(error, "%s: cannot be read as a PNG: %s", path, image.message);
    return NULL;
}

GBytes *pp_picture_png(const struct pp_picture *picture)
{
    png_image image = {.version = PNG_IMAGE_VERSION,
                       .width = (png_uint_32)picture->width,
                       .height = (png_uint_32)picture->height,
                       .format = PNG_FORMAT_GRAY};
    size_t pixels = (size_t)image.width * image.height;
    g_autofree uint8_t *greys = g_malloc(pixels);
    png_alloc_size_t size;
    void *png;

    for (size_t i = 0; i < pixels; i++) {
        greys[i] = picture->rgb[3 * i];
        if (greys[i] != picture->rgb[3 * i + 1] || greys[i] != picture->rgb[3 * i + 2])
            image.format = PNG_FORMAT_RGB;
    }
    size = PNG_IMAGE_PNG_SIZE_MAX(image);
    png = g_malloc(size);
    if (!png_image_write_to_memory(&image, png, &size, 0,
                                   image.format == PNG_FORMAT_RGB ? picture->rgb : greys, 0, NULL))
        g_error("cannot encode a PNG: %s", image.message);
    return g_bytes_new_take(png, size);
}
