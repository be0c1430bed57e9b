/*
 * Machine-wide locks on devices. Each is a name in the kernel's abstract socket namespace: it
 * works between users, needs no file, and is free the moment its holder dies.
 */
#ifndef PLCBENCH_DRIVERS_LOCK_H
#define PLCBENCH_DRIVERS_LOCK_H

#include "base/error.h"

struct locks;

/* Locks of different scopes, each a static word, do not meet. */
#define LOCKS_OF_USERS "use"
#define LOCKS_OF_DAEMONS "daemon"
#define LOCKS_OF_SIMULATORS "sim"
struct locks *locks_new(const char *scope);
/* Releases them all. */
void locks_free(struct locks *locks);

/*
 * A lock belongs to the process, for as long as any of its sets has it; only one thread may take
 * or release locks. If another process has it: ERROR_BUSY, naming that process.
 */
bool locks_take(struct locks *locks, const char *key, struct error *error);
/*
 * The same, for a device that is used through the file at `path`. Only those who may use that file
 * count: the caller is refused without access to it, and a holder who has none is passed over.
 */
bool locks_take_device(struct locks *locks, const char *key, const char *path, struct error *error);
/* Whether any process has a lock that locks_take() gave. */
bool lock_is_held(const char *scope, const char *key);

#endif
