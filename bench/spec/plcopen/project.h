/* A project's POUs and types, wherever in the file its tool has put them. */
#ifndef PLCBENCH_SPEC_PLCOPEN_PROJECT_H
#define PLCBENCH_SPEC_PLCOPEN_PROJECT_H

#include "spec/iec/compiler.h"
#include "spec/plcopen/xml.h"

typedef struct project {
    struct library library; /* its reader fills this in */
    xmlDoc *document;
    const xmlNode *root;
    GPtrArray *pous;
    GHashTable *types; /* a folded name -> its <pou> or <dataType> */
    bool is_codesys;   /* or TwinCAT, whose charts run alike */
} Project;

/* The source must outlive the project. */
struct project *project_read(const struct source *source, struct error *error);
void project_free(struct project *project);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Project, project_free)

/* NULL if there is none. */
const xmlNode *project_find_pou(const struct project *project, const char *name);
/* The name of the type in a <type>, with aliases followed. */
const char *project_type_name(const struct project *project, const xmlNode *type);

struct pou pou_from_element(const xmlNode *pou);
bool pou_is_program(const xmlNode *pou);
/* The POU of this name or, for NULL, the one that the project leaves no doubt about. */
const xmlNode *project_choose_pou(const struct project *project, const char *name,
                                  struct error *error);

#endif
