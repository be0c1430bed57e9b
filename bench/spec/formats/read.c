#include "spec/formats/read.h"

#include "base/text.h"
#include "base/words.h"
#include "spec/dialect.h"
#include "spec/formats/folder.h"
#include "spec/formats/project.h"
#include "spec/formats/vendors.h"
#include "spec/grafcet/teloco.h"
#include "spec/st/unit.h"
#include "spec/tables/kiss2.h"
#include "spec/yaml/read.h"

#include <string.h>

struct source *spec_open(const char *path, const char *name, struct error *error)
{
    return g_file_test(path, G_FILE_TEST_IS_DIR) ? folder_join_sources(path, error)
                                                 : source_open_as(path, name, error);
}

/* Teloco-style text has tags too, but none of these. */
static bool is_xml(const char *first_line)
{
    return first_line[0] == '<' &&
           (first_line[1] == '?' || first_line[1] == '!' || strstr(first_line, "project") ||
            strstr(first_line, "TcPlcObject"));
}

/* Every YAML specification has the word "outputs". */
static bool is_structured_text(const struct source *source, const char *text)
{
    const char *dot = strrchr(source->path, '.');
    return units_look_likely(text) || (dot && words_equal(dot, ".st") && !strstr(text, "outputs"));
}

static bool check_choice_unused(const struct source *source, const struct spec_choice *choice,
                                struct error *error)
{
    return choice->is_shared || !(choice->pou || choice->inputs || choice->outputs) ||
           error_at(error, (struct place){.file = source->path},
                    "--pou, --inputs and --outputs are for PLC projects; leave them out");
}

static bool read_any(const struct source *source, const struct spec_choice *choice,
                     struct program *program, struct error *error)
{
    g_autofree char *first_line = text_first_line(source, error);
    if (!first_line)
        return false;
    if (first_line[0] == '.' && g_ascii_isalpha(first_line[1]))
        return check_choice_unused(source, choice, error) &&
               spec_read_kiss2(source, program, error);
    g_autofree char *text = text_read_document(source, error);
    if (!text)
        return false;
    if (is_xml(first_line) || is_structured_text(source, text))
        return spec_read_project(source, text, choice, program, error);
    return check_choice_unused(source, choice, error) &&
           (first_line[0] == '<' ? spec_read_teloco : spec_read_yaml)(source, program, error);
}

/* Asked only of a file that could not be read, since a name or a few words prove little. */
static void name_vendor(const struct source *source, struct error *error)
{
    struct error ignored;
    g_autofree char *text = text_read_document(source, &ignored);
    const struct vendor *vendor = text && !folder_is_joined(text) ? vendor_of_text(text) : NULL;
    vendor = vendor ? vendor : vendor_of_name(source->path);
    if (vendor)
        (void)vendor_refuse(vendor, source->path, error);
}

struct program *spec_read(const struct source *source, const struct spec_choice *choice,
                          struct error *error)
{
    if (choice->dialect && words_find(DIALECT_NAMES, choice->dialect) < 0) {
        error_format(error, ERROR_INPUT, "--dialect %s: give one of: standard, codesys, openplc",
                     choice->dialect);
        return NULL;
    }
    g_autoptr(Program) program = program_new(source->path);
    if (read_any(source, choice, program, error))
        return g_steal_pointer(&program);
    name_vendor(source, error);
    return NULL;
}
