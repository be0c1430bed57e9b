/*
 * Takes in one client's request, a piece at a time. A request is a line of JSON. If it has `files`,
 * their contents follow, each of the `size` that it states.
 */
#ifndef PLCBENCH_RUN_DAEMON_INTAKE_H
#define PLCBENCH_RUN_DAEMON_INTAKE_H

#include "base/text.h"
#include "run/daemon/store.h"

enum {
    MAX_REQUEST_LINE = 1024 * 1024
};
#define MAX_SUBMISSION_BYTES ((json_int_t)8 << 30)

struct intake {
    const struct store *store;
    GString *line;
    json_t *request; /* once the line is whole */
    char *draft;     /* where its files are; NULL if it has none */
    size_t files_begun;
    json_int_t bytes_left; /* of the current file */
    int fd;
};

struct intake intake_begin(const struct store *store);
/* READ_OK asks for more, and READ_END says that the request is whole. */
enum read_result intake_feed(struct intake *intake, const char *bytes, size_t size,
                             struct error *error);
/* Also removes the draft, unless it has become a job. */
void intake_clear(struct intake *intake);

#endif
