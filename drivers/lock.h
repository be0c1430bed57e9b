/*
 * Machine-wide locks on devices. Each is a name in the kernel's abstract socket namespace: it
 * works between users, needs no file, and is free the moment its holder dies.
 */
#ifndef PLCBENCH_DRIVERS_LOCK_H
#define PLCBENCH_DRIVERS_LOCK_H

#include "base/error.h"

struct locks;

struct locks *locks_new(void);
/* Releases them all. */
void locks_free(struct locks *locks);

/* Taking one twice is harmless. If another process has it: ERROR_BUSY, naming that process. */
bool locks_take(struct locks *locks, const char *key, struct error *error);

#endif
