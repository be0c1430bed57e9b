/* One compilation of a POU: the trial, or one that follows it. */
#ifndef PLCBENCH_SPEC_IEC_PASS_H
#define PLCBENCH_SPEC_IEC_PASS_H

#include "spec/iec/compiler.h"

typedef struct pass {
    struct compiler compiler;
    struct frame frame; /* of the POU itself */
} Pass;

struct pass_request {
    const struct library *library;
    const struct pou *pou;
    struct dialect *dialect;
    const struct pass *trial; /* NULL for the trial itself */
};

/* Fills a program that has only the trial's signals, or none. What went wrong is in its obstacles.
 */
struct pass *pass_run(const struct pass_request *request, struct program *program);
void pass_free(struct pass *pass);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Pass, pass_free)

struct obstacles *pass_obstacles(const struct pass *pass);

#endif
