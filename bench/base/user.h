/* The machine's users, as records and messages name them. */
#ifndef PLCBENCH_BASE_USER_H
#define PLCBENCH_BASE_USER_H

#include <sys/types.h>

/* A user's name, or failing that their number. A new string. */
char *user_name(uid_t user);

#endif
