/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Where the files that ship with the program are, in a build tree or under any prefix. */
#ifndef PP_DECODERS_BASE_PATHS_H
#define PP_DECODERS_BASE_PATHS_H

#include <glib.h>

/* share/panelproof/`name`. The caller frees the result. */
char *pp_data_path(const char *name);
/* lib/panelproof/`name`. The caller frees the result. */
char *pp_helper_path(const char *name);
/* The panelproof program. The caller frees the result. */
char *pp_program_path(void);
/* The sorted paths of the YAML files in a data folder. The caller unrefs the array. */
GPtrArray *pp_data_files(const char *folder);

#endif
