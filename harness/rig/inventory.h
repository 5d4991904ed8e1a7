/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The adapters, FX2 analyzers and GPIO chips of this machine, with what keeps each from use. */
#ifndef PP_HARNESS_RIG_INVENTORY_H
#define PP_HARNESS_RIG_INVENTORY_H

#include <glib.h>

enum pp_device_kind { PP_DEVICE_ADAPTER, PP_DEVICE_ANALYZER, PP_DEVICE_GPIO, PP_DEVICE_KINDS };

struct pp_device {
    enum pp_device_kind kind;
    char description[256];
    const char *trouble; /* or NULL */
};

/* Of struct pp_device. The caller unrefs the array. */
GPtrArray *pp_inventory(void);

#endif
