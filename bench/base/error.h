/*
 * Errors travel upwards in a caller-owned buffer, so raising one never allocates or exits.
 * A function that takes a `struct error *` fills it if and only if it reports failure.
 */
#ifndef PLCBENCH_BASE_ERROR_H
#define PLCBENCH_BASE_ERROR_H

#include <glib.h>
#include <stdbool.h>

enum error_kind {
    ERROR_INPUT,    /* a bad argument or file */
    ERROR_BENCH,    /* the bench cannot do its job, and trying again would not help */
    ERROR_LINK,     /* a device stopped answering; it may come back */
    ERROR_DECLINED, /* a device answered that it cannot serve a request just now */
    ERROR_BUSY,     /* another process holds the bench */
    ERROR_STOPPED,  /* someone asked us to stop */
    ERROR_DATABASE, /* the daemon's database is of no use until a person acts */
};

enum {
    ERROR_MESSAGE_SIZE = 4096
};

struct error {
    enum error_kind kind;
    bool is_list; /* each line of the message is a problem of its own */
    char message[ERROR_MESSAGE_SIZE];
};

/* A position in a user's file. Lines and columns count from 1; 0 means unknown. */
struct place {
    const char *file;
    unsigned line;
    unsigned column;
};

void error_format(struct error *error, enum error_kind kind, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
void error_format_at(struct error *error, struct place place, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
void error_format_system(struct error *error, enum error_kind kind, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
void error_format_prefix(struct error *error, const char *format, ...) G_GNUC_PRINTF(2, 3);
void error_format_suffix(struct error *error, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Whether the trouble is with a device that may yet serve us again. */
static inline bool error_may_pass(const struct error *error)
{
    return error->kind == ERROR_LINK || error->kind == ERROR_DECLINED;
}

static inline bool error_raised(void)
{
    return false;
}

/*
 * Each evaluates to false, for `return error_set(...)`. They are macros so that the compiler and
 * the static analyser can see that too.
 */
#define error_set(...) (error_format(__VA_ARGS__), error_raised())
/* An ERROR_INPUT that starts with "file:line:column: ". */
#define error_at(...) (error_format_at(__VA_ARGS__), error_raised())
/* Ends the message with the text of errno. */
#define error_system(...) (error_format_system(__VA_ARGS__), error_raised())
/* These put context before or after a message that is already set. */
#define error_prefix(...) (error_format_prefix(__VA_ARGS__), error_raised())
#define error_suffix(...) (error_format_suffix(__VA_ARGS__), error_raised())

#endif
