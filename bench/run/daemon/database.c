#include "run/daemon/database.h"

#include "base/files.h"

#include <sqlite3.h>

enum {
    BUSY_MILLISECONDS = 5000,
};

/*
 * Each takes the schema to its next version, starting from none. Times are seconds since 1970.
 * `changed` tells whether a result has been written again since its row was.
 */
static const char *const MIGRATIONS[] = {
    "BEGIN;"
    "CREATE TABLE jobs ("
    "  id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT NOT NULL, user TEXT NOT NULL,"
    "  submitted INTEGER NOT NULL, at INTEGER, until INTEGER, duration_s INTEGER NOT NULL,"
    "  state TEXT NOT NULL DEFAULT 'queued' CHECK (state IN ('queued', 'running', 'done')),"
    "  starts INTEGER NOT NULL DEFAULT 0, cancelled INTEGER NOT NULL DEFAULT 0,"
    "  verdict TEXT, message TEXT, ended INTEGER);"
    "CREATE TABLE runs ("
    "  folder TEXT PRIMARY KEY, job INTEGER NOT NULL REFERENCES jobs ON DELETE CASCADE,"
    "  started INTEGER NOT NULL, sequence TEXT NOT NULL, verdict TEXT NOT NULL,"
    "  findings INTEGER NOT NULL, tags TEXT NOT NULL, changed INTEGER NOT NULL);"
    "CREATE INDEX runs_by_job ON runs (job);"
    "PRAGMA user_version = 1;"
    "COMMIT;",

    "BEGIN;"
    "ALTER TABLE jobs ADD COLUMN interruptions INTEGER NOT NULL DEFAULT 0;"
    "ALTER TABLE jobs ADD COLUMN changed INTEGER NOT NULL DEFAULT 0;"
    "ALTER TABLE runs ADD COLUMN interruptions INTEGER NOT NULL DEFAULT 0;"
    "UPDATE runs SET changed = 0;"
    "PRAGMA user_version = 2;"
    "COMMIT;",
};

struct database {
    sqlite3 *handle;
    char *path;
    char *damage; /* once it has been seen, nothing in the database is trusted */
};

static bool refuse_damaged(struct database *database, const char *problem, struct error *error)
{
    if (!database->damage)
        database->damage = g_strdup(problem);
    return error_set(error, ERROR_DATABASE,
                     "the database %s is corrupt (%s); move it aside and start the daemon again, "
                     "which rebuilds it from the job folders",
                     database->path, problem);
}

static bool explain(struct database *database, struct error *error)
{
    int code = sqlite3_errcode(database->handle);
    if (code == SQLITE_CORRUPT || code == SQLITE_NOTADB)
        return refuse_damaged(database, sqlite3_errmsg(database->handle), error);
    if (code == SQLITE_BUSY)
        return error_set(error, ERROR_BENCH, "another program has locked the database %s; close it",
                         database->path);
    return error_set(error, ERROR_BENCH, "the database %s: %s", database->path,
                     sqlite3_errmsg(database->handle));
}

static int bind_value(sqlite3_stmt *statement, int position, const json_t *value)
{
    if (json_is_string(value))
        return sqlite3_bind_text(statement, position, json_string_value(value), -1, SQLITE_STATIC);
    if (json_is_integer(value))
        return sqlite3_bind_int64(statement, position, json_integer_value(value));
    return sqlite3_bind_null(statement, position);
}

static json_t *read_row(sqlite3_stmt *statement)
{
    json_t *row = json_object();
    for (int i = 0; i < sqlite3_column_count(statement); i++) {
        json_t *value = sqlite3_column_type(statement, i) == SQLITE_INTEGER
                            ? json_integer(sqlite3_column_int64(statement, i))
                            : json_text((const char *)sqlite3_column_text(statement, i));
        json_object_set_new(row, sqlite3_column_name(statement, i), value);
    }
    return row;
}

json_t *database_query(struct database *database, const char *sql, json_t *parameters,
                       struct error *error)
{
    if (database->damage) {
        json_decref(parameters);
        refuse_damaged(database, database->damage, error);
        return NULL;
    }
    json_t *rows = json_array();
    sqlite3_stmt *statement = NULL;
    int status = sqlite3_prepare_v2(database->handle, sql, -1, &statement, NULL);
    for (size_t i = 0; status == SQLITE_OK && i < json_array_size(parameters); i++)
        status = bind_value(statement, (int)i + 1, json_array_get(parameters, i));
    if (status == SQLITE_OK) {
        while ((status = sqlite3_step(statement)) == SQLITE_ROW)
            json_array_append_new(rows, read_row(statement));
    }
    if (status != SQLITE_DONE) {
        explain(database, error);
        json_decref(rows);
        rows = NULL;
    }
    sqlite3_finalize(statement);
    json_decref(parameters);
    return rows;
}

bool database_execute(struct database *database, const char *sql, json_t *parameters,
                      struct error *error)
{
    json_auto_t *rows = database_query(database, sql, parameters, error);
    return rows != NULL;
}

static bool prepare_schema(struct database *database, struct error *error)
{
    json_auto_t *rows = database_query(
        database, "SELECT * FROM pragma_quick_check(1), pragma_user_version", NULL, error);
    if (!rows)
        return false;
    const char *health = json_get_text(json_array_get(rows, 0), "quick_check");
    json_int_t version = json_get_integer(json_array_get(rows, 0), "user_version");
    g_autofree char *on_one_line = g_strdelimit(g_strdup(health), "\n", ' ');
    if (g_strcmp0(health, "ok") != 0)
        return refuse_damaged(database, on_one_line, error);
    if (version < 0 || version > (json_int_t)G_N_ELEMENTS(MIGRATIONS))
        return error_set(error, ERROR_DATABASE,
                         "the database %s is of a newer plcbench (schema %lld); upgrade",
                         database->path, version);
    for (size_t i = (size_t)version; i < G_N_ELEMENTS(MIGRATIONS); i++) {
        if (sqlite3_exec(database->handle, MIGRATIONS[i], NULL, NULL, NULL) != SQLITE_OK)
            return explain(database, error);
    }
    return database_execute(database, "PRAGMA foreign_keys = ON", NULL, error);
}

/*
 * With a write-ahead log, no reader can keep us from writing. Its files outlive us, because a
 * reader who may not write in the folder needs them. It is kept short, for a disk that fills.
 */
static bool let_readers_in(struct database *database, struct error *error)
{
    static const char SETTINGS[] = "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;"
                                   "PRAGMA wal_autocheckpoint = 16; PRAGMA journal_size_limit = 0;";
    int keep = 1;
    return (sqlite3_file_control(database->handle, "main", SQLITE_FCNTL_PERSIST_WAL, &keep) ==
                SQLITE_OK &&
            sqlite3_exec(database->handle, SETTINGS, NULL, NULL, NULL) == SQLITE_OK) ||
           explain(database, error);
}

/* The log of a database that was moved aside is not that of the new one. */
static bool remove_orphaned_log(const char *path, struct error *error)
{
    g_autofree char *log = g_strconcat(path, "-wal", NULL);
    g_autofree char *index = g_strconcat(path, "-shm", NULL);
    return g_file_test(path, G_FILE_TEST_EXISTS) ||
           (file_remove_tree(log, error) && file_remove_tree(index, error));
}

struct database *database_open(const char *path, struct error *error)
{
    if (!remove_orphaned_log(path, error))
        return NULL;
    struct database *database = g_new0(struct database, 1);
    database->path = g_strdup(path);
    bool opened = (sqlite3_open(path, &database->handle) == SQLITE_OK &&
                   sqlite3_busy_timeout(database->handle, BUSY_MILLISECONDS) == SQLITE_OK) ||
                  explain(database, error);
    if (!opened || !prepare_schema(database, error) || !let_readers_in(database, error))
        g_clear_pointer(&database, database_close);
    return database;
}

void database_close(struct database *database)
{
    if (!database)
        return;
    sqlite3_close(database->handle);
    g_free(database->damage);
    g_free(database->path);
    g_free(database);
}
