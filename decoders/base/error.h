/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Errors are GErrors whose code is the exit status that they lead to. */
#ifndef PP_DECODERS_BASE_ERROR_H
#define PP_DECODERS_BASE_ERROR_H

#include <glib.h>
#include <stdbool.h>

#define PP_ERROR g_quark_from_static_string("panelproof")

/* Lets g_autoptr(name) hold a `struct name *`, to be released by name_free(). */
#define PP_AUTO_FREE(name)                                                                         \
    typedef struct name name;                                                                      \
    G_DEFINE_AUTOPTR_CLEANUP_FUNC(name, name##_free)

enum pp_error_code {
    PP_ERROR_INPUT = 2, /* bad usage, or a file that cannot be read or written */
    PP_ERROR_RIG = 4,   /* the equipment failed, so nothing is known about the panel */
};

/* Each sets `error`, unless it is NULL or already set, and returns false. */
bool pp_bad_input(GError **error, const char *format, ...) G_GNUC_PRINTF(2, 3);
bool pp_rig_fault(GError **error, const char *format, ...) G_GNUC_PRINTF(2, 3);

#endif
