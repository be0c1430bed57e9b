#include "run/campaign/listing.h"

#include "spec/formats/read.h"
#include "spec/plant/library.h"

static const char *const KINDS[] = {"is_companion", "is_plant"};

json_t *listing_item(const char *path, bool is_companion, bool is_plant)
{
    return json_pack("{s:o, s:o, s:b, s:b}", "path", json_text(path), "file", json_text(path),
                     KINDS[0], is_companion, KINDS[1], is_plant);
}

bool listing_check_name(const char *path, struct error *error)
{
    return g_utf8_validate(path, -1, NULL) ||
           error_set(error, ERROR_INPUT, "the name of %s is not UTF-8; rename it", path);
}

void listing_copy_kind(json_t *to, const json_t *from)
{
    for (size_t i = 0; i < G_N_ELEMENTS(KINDS); i++) {
        if (json_get_boolean(from, KINDS[i]))
            json_put_boolean(to, KINDS[i], true);
    }
}

struct source *listing_open(const json_t *item, struct error *error)
{
    return (json_get_boolean(item, "is_plant") ? plant_open : spec_open)(
        json_get_text(item, "file"), json_get_text(item, "path"), error);
}
