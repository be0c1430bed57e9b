/*
 * Where components come from. A plant file is opened with the files of its components joined on,
 * so that a copy of it stands alone, and means the same in any later release.
 */
#ifndef PLCBENCH_SPEC_PLANT_LIBRARY_H
#define PLCBENCH_SPEC_PLANT_LIBRARY_H

#include "base/yaml_tree.h"

/* The files of sequences/components, joined in that way when the program is built. */
extern const char BUILT_IN_COMPONENTS[];

/* As source_open_as(). A component is looked for in `components` beside it, and then built in. */
struct source *plant_open(const char *path, const char *name, struct error *error);

/* Whether a file has the keys of one. */
bool plant_file_is_one(const char *path);

typedef struct plant_files {
    struct yaml_tree *plant;
    GHashTable *components; /* from each type to its tree */
} PlantFiles;

/* Of a source from plant_open(). Clear them afterwards, even if this fails. */
bool plant_files_read(struct plant_files *files, const struct source *source, struct error *error);
void plant_files_clear(struct plant_files *files);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PlantFiles, plant_files_clear)

/* The root of the file that a `type` names. */
const struct node *plant_files_component(const struct plant_files *files, const struct node *type,
                                         struct error *error);

#endif
