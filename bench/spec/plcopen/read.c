#include "spec/plcopen/read.h"

#include "spec/iec/compile.h"
#include "spec/plcopen/body.h"
#include "spec/plcopen/interface.h"

#include <string.h>

static void tell_of_other_programs(const struct frame *frame)
{
    const GPtrArray *pous = frame_project(frame)->pous;
    const xmlNode *chosen = frame_pou(frame);
    for (size_t i = 0; pou_is_program(chosen) && i < pous->len; i++) {
        const xmlNode *pou = g_ptr_array_index(pous, i);
        if (pou != chosen && pou_is_program(pou))
            emit_notice(frame->program, xml_place(pou),
                        "the program '%s' is left out; it must not write what '%s' uses",
                        xml_attribute(pou, "name"), xml_attribute(chosen, "name"));
    }
}

static void tell_of_task(const struct frame *frame)
{
    const xmlNode *task = xml_find(frame_project(frame)->root, "task");
    const char *interval = xml_attribute(task, "interval");
    if (strpbrk(interval, "123456789"))
        emit_notice(frame->program, xml_place(task),
                    "a task has the interval %s; the bench's settle and tolerance, and the --scan "
                    "of 'gen', must allow for the PLC's scan",
                    interval);
}

static void tell(const struct frame *frame)
{
    tell_of_other_programs(frame);
    tell_of_task(frame);
}

static bool has_pou(const struct library *library, const char *name)
{
    return project_find_pou((const struct project *)library, name) != NULL;
}

static size_t size_of(const struct pou *pou)
{
    return xml_size(pou->source);
}

static bool compile_body(const struct frame *frame)
{
    return body_compile(frame, frame_pou(frame), xml_child(frame_pou(frame), "body"));
}

bool spec_read_plcopen(const struct source *source, const struct spec_choice *choice,
                       struct program *program, struct error *error)
{
    static const struct spec_choice NO_CHOICE;
    choice = choice ? choice : &NO_CHOICE;
    g_autoptr(Project) project = project_read(source, error);
    const xmlNode *pou = project ? project_choose_pou(project, choice->pou, error) : NULL;
    if (!pou)
        return false;
    project->library = (struct library){
        .has_pou = has_pou,
        .size_of = size_of,
        .declare = interface_declare,
        .tell = tell,
        .compile_body = compile_body,
    };
    return iec_compile(&project->library, pou_from_element(pou), choice, program, error);
}
