#include "spec/formats/project.h"

#include "base/words.h"
#include "spec/expression/obstacles.h"
#include "spec/formats/folder.h"
#include "spec/formats/twincat.h"
#include "spec/formats/vendors.h"
#include "spec/iec/compile.h"
#include "spec/plcopen/project.h"
#include "spec/st/unit.h"

#include <string.h>

static bool is_xml(const char *text)
{
    return *words_skip_blanks(text) == '<';
}

/* The globals of a file make a list, which has its name. */
static bool read_text(struct library *library, const char *path, const char *text,
                      struct error *error)
{
    g_autofree char *name = g_path_get_basename(path);
    return parse_units(library, text, (struct place){path, 1, 1},
                       pool_text(library->pool, "%.*s", (int)strcspn(name, "."), name), error);
}

static bool read_member(struct library *library, const char *path, const char *text,
                        struct error *error)
{
    if (vendor_of_text(text))
        return vendor_refuse(vendor_of_text(text), path, error);
    if (!is_xml(text))
        return read_text(library, path, text, error);
    g_autoptr(xmlDoc) document =
        xml_parse(text, path, "export the project again as PLCopen XML", error);
    return document &&
           (twincat_owns(document)
                ? twincat_read(document, library, error)
                : error_at(error, (struct place){.file = path},
                           "this is neither Structured Text nor a file of TwinCAT; move it away"));
}

static void clear_file(void *file)
{
    g_free(((struct joined_file *)file)->name);
    g_free(((struct joined_file *)file)->text);
}

static bool read_folder(struct library *library, const char *text, struct error *error)
{
    g_autoptr(GArray) files = g_array_new(FALSE, FALSE, sizeof(struct joined_file));
    g_autoptr(Obstacles) obstacles = obstacles_new();
    g_array_set_clear_func(files, clear_file);
    if (!folder_split(text, files))
        return error_at(error, library->place,
                        "this copy of a folder has been changed; name the folder itself");
    for (size_t i = 0; i < files->len; i++) {
        struct joined_file file = g_array_index(files, struct joined_file, i);
        const char *path =
            pool_keep(library->pool, g_build_filename(library->place.file, file.name, NULL));
        struct error problem;
        if (!read_member(library, path, file.text, &problem))
            obstacles_add(obstacles, problem.message);
    }
    return obstacles_report(obstacles, error);
}

bool spec_read_project(const struct source *source, const char *text,
                       const struct spec_choice *choice, struct program *program,
                       struct error *error)
{
    g_autoptr(xmlDoc) document =
        is_xml(text)
            ? xml_parse(text, source->path, "export the project again as PLCopen XML", error)
            : NULL;
    g_autoptr(Library) library = library_new((struct place){.file = source->path});
    bool is_read = false;
    if (document)
        is_read = (twincat_owns(document) ? twincat_read : project_read)(document, library, error);
    else if (folder_is_joined(text))
        is_read = read_folder(library, text, error);
    else if (!is_xml(text))
        is_read = read_text(library, source->path, text, error);
    return is_read && iec_compile(library, choice, program, error);
}
