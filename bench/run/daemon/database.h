/* The daemon's SQLite database, spoken to in JSON values. */
#ifndef PLCBENCH_RUN_DAEMON_DATABASE_H
#define PLCBENCH_RUN_DAEMON_DATABASE_H

#include "base/json.h"

struct database;

/*
 * Creates it if need be. A damaged or newer one is an ERROR_DATABASE, with the way out; so is every
 * statement after one that has met damage.
 */
struct database *database_open(const char *path, struct error *error);
void database_close(struct database *database);

/*
 * Runs one statement. `parameters` is an array for its ?1, ?2 and so on, or NULL; the reference is
 * taken. Returns an array with an object for each row.
 */
json_t *database_query(struct database *database, const char *sql, json_t *parameters,
                       struct error *error);
/* The same, for a statement that returns nothing. */
bool database_execute(struct database *database, const char *sql, json_t *parameters,
                      struct error *error);

#endif
