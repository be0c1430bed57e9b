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

bool manifest_is_simulated(const json_t *manifest)
{
    const json_t *devices = json_object_get(manifest, "devices");
    bool is_simulated = json_get_boolean(manifest, "simulated");
    for (size_t i = 0; i < json_array_size(devices); i++)
        is_simulated |= json_get_boolean(json_array_get(devices, i), "simulated");
    return is_simulated;
}
