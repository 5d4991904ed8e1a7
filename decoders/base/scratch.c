/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decoders/base/scratch.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

FILE *pp_scratch_open(const char *folder, GError **error)
{
    const char *place = folder ? folder : g_get_tmp_dir();
    g_autofree char *path = g_build_filename(place, ".panelproof-XXXXXX", NULL);
    int fd = g_mkstemp_full(path, O_RDWR | O_CLOEXEC, 0600);

    if (fd < 0) {
        pp_bad_input(error, "%s: cannot make a temporary file: %s", place, g_strerror(errno));
        return NULL;
    }
    unlink(path);
    return fdopen(fd, "w+b");
}

bool pp_scratch_rewind(FILE *file, GError **error)
{
    if (fflush(file) || ferror(file) || fseek(file, 0, SEEK_SET))
        return pp_bad_input(
            error, "%s: cannot write a temporary file: %s; set TMPDIR to a folder with room",
            g_get_tmp_dir(), g_strerror(errno));
    return true;
}
