/* SPDX-License-Identifier: GPL-3.0-or-later */
/*
 * One libFuzzer target for each of our parsers, chosen by PP_FUZZ_TARGET. A capture goes all the
 * way to its reports. Archives are built here from the input, as the fuzzer would never get past
 * their checksums.
 */
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>
#include <zip.h>

#include "harness/judge/check.h"
#include "harness/rig/rig.h"
#include "reports/formats.h"

#define MEMBER_MARK "\n--member "

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void render(const json_t *report)
{
    struct pp_listed listed = {report, "run"};
    g_autoptr(GString) changes = g_string_new(NULL);
    GString *texts[] = {pp_render_terminal(report, true, true),
                        pp_render_html(report),
                        pp_render_junit(&listed, 1),
                        pp_render_markdown(&listed, 1),
                        pp_render_csv(&listed, 1),
                        pp_render_index(&listed, 1)};

    pp_render_diff(changes, report, report);
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++)
        g_string_free(texts[i], TRUE);
}

static bool take_edges(void *context, const struct pp_edge *edges, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        g_assert(edges[i].tick >= *(int64_t *)context);
        *(int64_t *)context = edges[i].tick;
    }
    return true;
}

/* A Saleae export is one channel, which is too few for any bus. */
static void read_first_channel(const char *path)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(pp_capture) capture =
        pp_capture_open((const char *const[]){path, NULL}, &(struct pp_capture_options){0}, &error);
    struct pp_map map = pp_map_empty();

    map.channel[PP_SCLK] = 0;
    if (capture)
        pp_capture_read(capture, &map,
                        &(struct pp_sink){.edges = take_edges, .context = &(int64_t){0}}, &error);
}

static void check_capture(const char *path, size_t size)
{
    static const char *const pairs[][2] = {{"nhd-1", "spi4"},
                                           {"nhd-c", "i2c"},
                                           {"nhd-2", "8080"},
                                           {"nhd-5", "6800"},
                                           {"nhd-2", "spi3"}};
    static struct pp_datasheet *sheets[G_N_ELEMENTS(pairs)];

    read_first_channel(path);
    for (size_t i = 0; i < G_N_ELEMENTS(pairs); i++) {
        g_autoptr(GError) error = NULL;
        struct pp_check_request request = {.paths = (const char *const[]){path, NULL},
                                           .capture.glitch_s = size % 7 ? 0 : 5e-8};
        g_autoptr(json_t) report = NULL;

        request.sheet = sheets[i] =
            sheets[i] ? sheets[i] : pp_datasheet_load(pairs[i][0], pairs[i][1], NULL, NULL);
        report = pp_check(&request, &error);
        g_assert(!report != !error);
        if (report)
            render(report);
        if (report || !strstr(error->message, "The channels are"))
            return;
    }
}

/* The input is a run of members, each "\n--member NAME\n" and its content. */
static void check_archive(const uint8_t *data, size_t size)
{
    g_autofree char *path = g_strdup_printf("%s/panelproof-fuzz-%d.zip", g_get_tmp_dir(), getpid());
    zip_t *zip = zip_open(path, ZIP_CREATE | ZIP_TRUNCATE, NULL);
    const uint8_t *end = data + size, *at = memmem(data, size, MEMBER_MARK, strlen(MEMBER_MARK));

    while (at) {
        const uint8_t *name = at + strlen(MEMBER_MARK),
                      *content = memchr(name, '\n', (size_t)(end - name));
        g_autofree char *copy =
            content ? g_strndup((const char *)name, (size_t)(content - name)) : NULL;
        zip_source_t *source;

        if (!content)
            break;
        content++;
        at = memmem(content, (size_t)(end - content), MEMBER_MARK, strlen(MEMBER_MARK));
        source = zip_source_buffer(zip, content, (size_t)((at ? at : end) - content), 0);
        if (zip_file_add(zip, copy, source, 0) < 0)
            zip_source_free(source);
    }
    if (zip_close(zip))
        zip_discard(zip);
    check_capture(path, size);
    unlink(path);
}

/* A module that loads must also be safe to model. */
static void use_module(const char *path)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(pp_datasheet) sheet = pp_datasheet_load(path, NULL, NULL, &error);
    g_autofree struct pp_findings *findings = g_new0(struct pp_findings, 1);
    struct pp_measures *measures = pp_measures_new();
    g_autoptr(pp_model) model = sheet ? pp_model_new(sheet, findings, measures, NULL) : NULL;

    if (model) {
        pp_model_words(model,
                       (struct pp_word[]){{1, PP_WORD_COMMAND, 0x5C},
                                          {2, PP_WORD_DATA, 1},
                                          {3, PP_WORD_RESET, 0},
                                          {4, PP_WORD_COMMAND, 0xAF}},
                       4);
        pp_model_finish(model);
        pp_picture_free(pp_model_picture(model, true));
    }
    pp_findings_clear(findings);
    pp_measures_free(measures);
}

/* Two bytes a word: no reader stands between the fuzzer and the controller models. */
static void run_models(const uint8_t *data, size_t size)
{
    static const char *const modules[] = {"nhd-1", "nhd-2", "nhd-5", "nhd-c"};
    static struct pp_datasheet *sheets[4];
    g_autofree struct pp_findings *findings = g_new0(struct pp_findings, 1);
    struct pp_measures *measures = pp_measures_new();
    g_autoptr(pp_model) model = NULL;

    sheets[size % 4] = sheets[size % 4] ? sheets[size % 4]
                                        : pp_datasheet_load(modules[size % 4], NULL, NULL, NULL);
    model = pp_model_new(sheets[size % 4], findings, measures, NULL);
    for (size_t i = 0; i + 1 < size; i += 2)
        pp_model_words(model,
                       &(struct pp_word){(int64_t)i,
                                         (uint8_t)(data[i] < 240 ? data[i] % 2 : data[i] % 7),
                                         data[i + 1]},
                       1);
    pp_model_finish(model);
    pp_picture_free(pp_model_picture(model, false));
    pp_findings_clear(findings);
    pp_measures_free(measures);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *target = g_getenv("PP_FUZZ_TARGET");
    int fd = memfd_create("input", 0);
    g_autofree char *path = g_strdup_printf("/proc/self/fd/%d", fd);
    g_autoptr(GError) error = NULL;
    g_autoptr(json_t) report = NULL;

    g_assert(target && write(fd, data, size) == (ssize_t)size);
    if (g_strv_contains((const char *const[]){"sr", "dsl", "sal", NULL}, target))
        check_archive(data, size);
    else if (!strcmp(target, "module"))
        use_module(path);
    else if (!strcmp(target, "words"))
        run_models(data, size);
    else if (!strcmp(target, "rig"))
        pp_rig_free(pp_rig_load(path, &error));
    else if (strcmp(target, "report") != 0)
        check_capture(path, size);
    else if ((report = pp_report_load(path, &error)))
        render(report);
    close(fd);
    return 0;
}
