/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decoders/capture/input.h"

#include <errno.h>
#include <fcntl.h>
#include <nettle/sha2.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include "decoders/base/scratch.h"

#define COPY_SIZE ((size_t)1 << 16)
#define MAX_UNPACKED ((int64_t)4 << 30)

struct pp_input {
    char *name;
    int stored_fd; /* the bytes as the user has them */
    int plain_fd;  /* the same, or a converted copy */
    gzFile stream;
    size_t mark_size;
    char *head;
    size_t head_size;
    char *text;
    size_t text_size, text_given;
    int64_t text_offset;
};

ssize_t pp_input_read(struct pp_input *input, void *bytes, size_t size, GError **error)
{
    int got = gzread(input->stream, bytes, (unsigned)size);
    int code;

    gzerror(input->stream, &code);
    if (code == Z_OK && got >= 0)
        return got;
    pp_bad_input(error, "%s: %s", input->name,
                 code == Z_ERRNO       ? g_strerror(errno)
                 : code == Z_BUF_ERROR ? "the gzip data is truncated"
                                       : "the gzip data is damaged");
    return -1;
}

void pp_input_rewind(struct pp_input *input)
{
    char mark[4];

    gzrewind(input->stream);
    gzread(input->stream, mark, (unsigned)input->mark_size);
    input->text_size = input->text_given = 0;
    input->text_offset = 0;
}

static bool start_stream(struct pp_input *input, int fd, GError **error)
{
    ssize_t size;

    if (input->stream)
        gzclose(input->stream);
    lseek(fd, 0, SEEK_SET);
    input->plain_fd = fcntl(fd, F_DUPFD_CLOEXEC, 0);
    input->stream = gzdopen(input->plain_fd, "rb");
    if (!input->stream)
        return pp_bad_input(error, "%s: %s", input->name, g_strerror(errno));
    gzbuffer(input->stream, COPY_SIZE);
    size = pp_input_read(input, input->head, PP_INPUT_HEAD, error);
    if (size < 0)
        return false;
    input->mark_size = size >= 3 && !memcmp(input->head, "\xEF\xBB\xBF", 3) ? 3 : 0;
    input->head_size = (size_t)size - input->mark_size;
    memmove(input->head, input->head + input->mark_size, input->head_size);
    input->head[input->head_size] = '\0';
    pp_input_rewind(input);
    return input->head_size || pp_bad_input(error, "%s: the file is empty", input->name);
}

static bool spool_pipe(struct pp_input *input, GError **error)
{
    g_autoptr(FILE) copy = pp_scratch_open(NULL, error);
    g_autofree char *block = g_malloc(COPY_SIZE);
    ssize_t got = 0;

    while (copy && !ferror(copy) && (got = read(input->stored_fd, block, COPY_SIZE)) > 0)
        fwrite(block, 1, (size_t)got, copy);
    if (got < 0)
        return pp_bad_input(error, "%s: %s", input->name, g_strerror(errno));
    if (!copy || !pp_scratch_rewind(copy, error))
        return false;
    close(input->stored_fd);
    input->stored_fd = fcntl(fileno(copy), F_DUPFD_CLOEXEC, 0);
    return true;
}

static const char *wide_encoding(const struct pp_input *input)
{
    const unsigned char *head = (const unsigned char *)input->head;

    if (input->head_size < 4)
        return NULL;
    if (!memcmp(head, "\xFF\xFE\0\0", 4) || !memcmp(head, "\0\0\xFE\xFF", 4))
        return "UTF-32";
    if (!memcmp(head, "\xFF\xFE", 2) || !memcmp(head, "\xFE\xFF", 2))
        return "UTF-16";
    if (g_ascii_isprint(head[0]) && !head[1] && g_ascii_isprint(head[2]) && !head[3])
        return "UTF-16LE";
    return !head[0] && g_ascii_isprint(head[1]) && !head[2] && g_ascii_isprint(head[3]) ? "UTF-16BE"
                                                                                        : NULL;
}

/* Converts what it can of `block`, and moves the rest, part of a character, to its front. */
static bool recode(GIConv converter, char *block, size_t *size, FILE *copy)
{
    char converted[2 * COPY_SIZE], *in = block, *out = converted;
    size_t room = sizeof converted;

    if (g_iconv(converter, &in, size, &out, &room) == (size_t)-1 && errno != EINVAL)
        return false;
    fwrite(converted, 1, sizeof converted - room, copy);
    memmove(block, in, *size);
    return true;
}

static bool copy_converted(struct pp_input *input, const char *encoding, GIConv converter,
                           FILE *copy, GError **error)
{
    g_autofree char *block = g_malloc(COPY_SIZE);
    size_t held = 0;
    int64_t total = 0;
    ssize_t got;

    while ((got = pp_input_read(input, block + held, COPY_SIZE - held, error)) > 0) {
        total += got;
        if (total > MAX_UNPACKED)
            return pp_bad_input(error, "%s: unpacks to over 4 GiB; store it as plain UTF-8 or ZIP",
                                input->name);
        held += encoding ? (size_t)got : 0;
        if (!encoding)
            fwrite(block, 1, (size_t)got, copy);
        else if (!recode(converter, block, &held, copy))
            break;
    }
    if (held && got >= 0)
        return pp_bad_input(error, "%s: not valid %s near byte %" G_GINT64_FORMAT, input->name,
                            encoding, total - (int64_t)held);
    return !got;
}

/* Replaces the stream by an unpacked copy, in UTF-8 if `encoding` is not NULL. */
static bool convert(struct pp_input *input, const char *encoding, GError **error)
{
    g_autoptr(FILE) copy = pp_scratch_open(NULL, error);
    GIConv converter = g_iconv_open("UTF-8", encoding ? encoding : "UTF-8");
    bool ok = copy && copy_converted(input, encoding, converter, copy, error);

    g_iconv_close(converter);
    return ok && pp_scratch_rewind(copy, error) && start_stream(input, fileno(copy), error);
}

static bool prepare(struct pp_input *input, GError **error)
{
    struct stat status;

    if (input->stored_fd < 0 || fstat(input->stored_fd, &status))
        return pp_bad_input(error, "%s: %s", input->name, g_strerror(errno));
    if (S_ISDIR(status.st_mode) || S_ISCHR(status.st_mode))
        return pp_bad_input(error, "%s: is a %s, not a capture file", input->name,
                            S_ISDIR(status.st_mode) ? "folder" : "device");
    if ((!S_ISREG(status.st_mode) && !spool_pipe(input, error)) ||
        !start_stream(input, input->stored_fd, error))
        return false;
    if (wide_encoding(input) ||
        (!gzdirect(input->stream) && g_str_has_prefix(input->head, "PK\3\4")))
        return convert(input, wide_encoding(input), error);
    return true;
}

struct pp_input *pp_input_open(const char *path, GError **error)
{
    struct pp_input *input = g_new0(struct pp_input, 1);
    bool standard = !strcmp(path, "-");

    input->name = g_strdup(standard ? "standard input" : path);
    input->head = g_malloc(PP_INPUT_HEAD + 1);
    input->stored_fd = standard ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC);
    if (prepare(input, error))
        return input;
    pp_input_free(input);
    return NULL;
}

void pp_input_free(struct pp_input *input)
{
    if (!input)
        return;
    if (input->stream)
        gzclose(input->stream);
    if (input->stored_fd >= 0)
        close(input->stored_fd);
    g_free(input->text);
    g_free(input->head);
    g_free(input->name);
    g_free(input);
}

const char *pp_input_name(const struct pp_input *input)
{
    return input->name;
}

const char *pp_input_head(const struct pp_input *input, size_t *size)
{
    if (size)
        *size = input->head_size;
    return input->head;
}

int pp_input_archive_fd(const struct pp_input *input)
{
    return input->plain_fd;
}

char *pp_input_sha256(const struct pp_input *input)
{
    g_autofree uint8_t *block = g_malloc(COPY_SIZE);
    GString *hex = g_string_new(NULL);
    struct sha256_ctx hash;
    ssize_t got;

    sha256_init(&hash);
    for (off_t at = 0; (got = pread(input->stored_fd, block, COPY_SIZE, at)) > 0; at += got)
        sha256_update(&hash, (size_t)got, block);
    sha256_digest(&hash, SHA256_DIGEST_SIZE, block);
    for (int i = 0; !got && i < SHA256_DIGEST_SIZE; i++)
        g_string_append_printf(hex, "%02x", block[i]);
    return g_string_free(hex, FALSE);
}

static bool ends_block(char c, bool whole_lines)
{
    return c == '\n' || c == '\r' || (!whole_lines && (c == ' ' || c == '\t'));
}

bool pp_input_text(struct pp_input *input, bool whole_lines, struct pp_text *text, GError **error)
{
    size_t kept = input->text_size - input->text_given, end;
    ssize_t got;

    if (!input->text)
        input->text = g_malloc(PP_MAX_LINE + 2);
    memmove(input->text, input->text + input->text_given, kept);
    input->text_offset += (int64_t)input->text_given;
    got = pp_input_read(input, input->text + kept, PP_MAX_LINE - kept, error);
    if (got < 0 || !(kept + (size_t)got))
        return false;
    end = kept + (size_t)got;
    if (end < PP_MAX_LINE)
        input->text[end++] = '\n';
    input->text_size = end;
    while (end && !ends_block(input->text[end - 1], whole_lines))
        end--;
    if (!end)
        return pp_input_reject(input, input->text, error,
                               "a line or word is longer than the limit of 1 MiB");
    input->text_given = end;
    *text = (struct pp_text){input->text, input->text + end};
    return true;
}

/* Lines are counted only when there is an error to place. */
static int64_t line_at(struct pp_input *input, int64_t offset)
{
    g_autofree char *block = g_malloc(COPY_SIZE);
    int64_t line = 1;
    char last = '\0';
    ssize_t got;

    pp_input_rewind(input);
    for (; offset > 0 &&
           (got = pp_input_read(input, block, MIN((size_t)offset, COPY_SIZE), NULL)) > 0;
         offset -= got)
        for (ssize_t i = 0; i < got; last = block[i++])
            line += block[i] == '\r' || (block[i] == '\n' && last != '\r');
    return line;
}

bool pp_input_reject(struct pp_input *input, const char *at, GError **error, const char *format,
                     ...)
{
    g_autofree char *cause = NULL;
    va_list args;

    va_start(args, format);
    cause = g_strdup_vprintf(format, args);
    va_end(args);
    return pp_bad_input(error, "%s:%" G_GINT64_FORMAT ": %s", input->name,
                        line_at(input, input->text_offset + (at - input->text)), cause);
}
