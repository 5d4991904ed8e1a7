/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decoders/base/error.h"

G_GNUC_PRINTF(3, 0)
static void keep_first(GError **error, enum pp_error_code code, const char *format, va_list args)
{
    if (error && !*error)
        *error = g_error_new_valist(PP_ERROR, (int)code, format, args);
}

bool pp_bad_input(GError **error, const char *format, ...)
{
    va_list args;

    va_start(args, format);
    keep_first(error, PP_ERROR_INPUT, format, args);
    va_end(args);
    return false;
}

bool pp_rig_fault(GError **error, const char *format, ...)
{
    va_list args;

    va_start(args, format);
    keep_first(error, PP_ERROR_RIG, format, args);
    va_end(args);
    return false;
}
