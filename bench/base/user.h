/* The machine's users, as records and messages name them. */
#ifndef PLCBENCH_BASE_USER_H
#define PLCBENCH_BASE_USER_H

#include <sys/types.h>

/* A user's name, or failing that their number. A new string. */
char *user_name(uid_t user);
/* The group of a file, or else of the nearest folder above it that we can see. A new string. */
char *user_group_guarding(const char *path);

#endif
