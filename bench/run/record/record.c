#include "run/record/record.h"

void record_clear(struct record *record)
{
    g_free(record->folder);
    json_decref(record->manifest);
    diagnosis_free(record->diagnosis);
    ledger_free(record->ledger);
    *record = (struct record){0};
}

char *record_path(const struct record *record, const char *name)
{
    return g_build_filename(record->folder, name, NULL);
}
