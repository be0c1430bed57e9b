#include "spec/plant/read.h"

#include "base/words.h"
#include "base/yaml_fields.h"
#include "spec/cone.h"
#include "spec/emit.h"
#include "spec/plant/automata.h"
#include "spec/plant/formulas.h"
#include "spec/plant/shakedown.h"

#include <string.h>

enum {
    LONGEST_PROPERTY = 2000 /* it goes into a run's log */
};

struct reader {
    struct plant *plant;
    const struct scope *scope; /* the view's */
    const char *plc;
    struct error *error;
};

static bool refuse_sensor(const struct reader *reader, const struct node *name)
{
    const struct signals *signals = plant_signals(reader->plant);
    if (names_find(signals->outputs, name->text) >= 0)
        return error_at(reader->error, name->place,
                        "'%s' is an output of the PLC; a sensor drives one of its inputs",
                        name->text);
    return error_at(reader->error, name->place,
                    "%s has no input '%s' for this sensor to drive; add it there%s", reader->plc,
                    name->text, words_hint(", or ", names_list(signals->inputs), name->text).text);
}

static bool read_sensor(const struct reader *reader, const struct node *name,
                        const struct node *formula)
{
    struct plant *plant = reader->plant;
    const struct signals *signals = plant_signals(plant);
    int input = names_find(signals->inputs, name->text);
    if (input < 0)
        return refuse_sensor(reader, name);
    struct sensor sensor = {(size_t)input, emit_place(plant->view, name->place), 0};
    bool is_read =
        quantities_find(&signals->numeric_inputs, sensor.input)
            ? formula_value(reader->scope, formula, name->text, NUMBER_FLOAT64, &sensor.slot,
                            reader->error)
            : formula_condition(reader->scope, formula, name->text, &sensor.slot, reader->error);
    bits_set(&plant->sensor_inputs, sensor.input, true);
    g_array_append_val(plant->sensors, sensor);
    return is_read;
}

static bool read_sensors(const struct reader *reader, const struct node *root)
{
    const struct node *sensors = node_get(root, "sensors");
    if (!node_expect_map(sensors, "sensors", reader->error))
        return false;
    for (size_t i = 0; i < node_count(sensors); i++) {
        if (!read_sensor(reader, node_key(sensors, i), node_value(sensors, i)))
            return false;
    }
    return true;
}

static char *read_response(const struct reader *reader, const struct node *node,
                           struct property *property)
{
    struct error *error = reader->error;
    const struct node *when = node_get(node, "when");
    const struct node *then = node_get(node, "then");
    if (!node_expect_keys(node, "a response", WORDS("when", "then", "within"), error) ||
        !field_require(node, "when", error) || !field_require(node, "then", error) ||
        !formula_condition(reader->scope, when, "when", &property->condition, error) ||
        !formula_condition(reader->scope, then, "then", &property->answer, error) ||
        !field_duration(node, "within", MILLISECOND, &property->within, error))
        return NULL;
    return g_strdup_printf("when %s, then %s%s%s", when->text, then->text,
                           property->within > 0 ? ", within " : "",
                           property->within > 0 ? duration_exact(property->within).text : "");
}

static char *read_condition(const struct reader *reader, const struct node *node,
                            struct property *property)
{
    return formula_condition(reader->scope, node, PROPERTY_KIND_NAMES[property->kind],
                             &property->condition, reader->error)
               ? g_strdup(node->text)
               : NULL;
}

/* All that is neither a signal nor the view's own is the machine's. */
static void find_subjects(struct plant *plant, struct property *property)
{
    slot_index first_output = program_output_slot(plant->view, 0);
    slot_index end_of_signals = program_output_slot(plant->view, program_output_count(plant->view));
    g_autoptr(Cone) cone = cone_new(plant->view);
    cone_add(cone, property->condition);
    cone_add(cone, property->answer);
    for (size_t i = 0; i < cone->slots->len; i++) {
        slot_index slot = g_array_index(cone->slots, slot_index, i);
        if (slot >= end_of_signals)
            property->names_machine |= slot < plant->motion->slot_count;
        else if (slot >= first_output)
            bits_set(&property->outputs, slot - first_output, true);
        else if (slot >= FIRST_INPUT_SLOT)
            bits_set(&property->inputs, slot - FIRST_INPUT_SLOT, true);
    }
    property->names_machine |= bits_any(bits_and(property->inputs, plant->sensor_inputs));
    plant->judged_outputs = bits_or(plant->judged_outputs, property->outputs);
}

static bool read_property(const struct reader *reader, const struct node *node,
                          enum property_kind kind)
{
    struct plant *plant = reader->plant;
    struct property property = {.kind = kind, .place = emit_place(plant->view, node->place)};
    g_autofree char *text =
        (kind == PROPERTY_RESPONSE ? read_response : read_condition)(reader, node, &property);
    if (!text)
        return false;
    if (plant->properties->len == MAX_PROPERTIES || strlen(text) > LONGEST_PROPERTY)
        return error_at(reader->error, node->place,
                        "a plant has at most %d properties, of %d characters; make two files of it",
                        MAX_PROPERTIES, LONGEST_PROPERTY);
    property.text = g_intern_string(g_strstrip(text));
    find_subjects(plant, &property);
    g_array_append_val(plant->properties, property);
    return true;
}

static bool read_properties(const struct reader *reader, const struct node *root)
{
    for (enum property_kind kind = 0; PROPERTY_KIND_NAMES[kind]; kind++) {
        const struct node *list = node_get(root, PROPERTY_KIND_NAMES[kind]);
        if (!node_expect_list(list, PROPERTY_KIND_NAMES[kind], reader->error))
            return false;
        for (size_t i = 0; i < node_count(list); i++) {
            if (!read_property(reader, node_item(list, i), kind))
                return false;
        }
    }
    return true;
}

static void note_signals(struct plant *plant, const struct cone *cone)
{
    for (size_t i = 0; i < program_input_count(cone->program); i++) {
        if (cone_has(cone, program_input_slot(i)))
            bits_set(&plant->heeded_inputs, i, true);
    }
    for (size_t i = 0; i < program_output_count(cone->program); i++) {
        if (cone_has(cone, program_output_slot(cone->program, i)))
            bits_set(&plant->heeded_outputs, i, true);
    }
}

static void find_heeded_signals(struct plant *plant)
{
    g_autoptr(Cone) of_motion = cone_new(plant->motion);
    g_autoptr(Cone) of_sensors = cone_new(plant->view);
    for (size_t i = 0; i < plant->transitions->len; i++)
        cone_add(of_motion, plant_transition(plant, i)->fires);
    for (size_t i = 0; i < plant->variables->len; i++)
        cone_add(of_motion, plant_variable(plant, i)->slot);
    for (size_t i = 0; i < plant->sensors->len; i++)
        cone_add(of_sensors, plant_sensor(plant, i)->slot);
    note_signals(plant, of_motion);
    note_signals(plant, of_sensors);
}

static struct program *new_view(const struct program *motion)
{
    struct program *view = program_new_with_signals(motion->path, &motion->signals);
    view->slot_count = motion->slot_count;
    g_array_append_vals(view->slot_types, motion->slot_types->data, motion->slot_types->len);
    return view;
}

static bool compile(struct plant *plant, const struct plant_files *files, const char *plc,
                    struct error *error)
{
    const struct node *root = files->plant->root;
    const char *name = NULL;
    g_autoptr(Scope) of_motion = scope_new_with_signals(plant->motion);
    if (node_get(root, "inputs"))
        return error_at(error, root->place,
                        "this is a specification or a bench file; give a plant file");
    if (!node_expect_keys(root, "a plant",
                          WORDS("name", "automata", "components", "sensors", "never", "responses",
                                "always_reachable"),
                          error) ||
        !field_text(root, "name", &name, error) ||
        !automata_compile(plant, files, of_motion, error))
        return false;
    if (name)
        plant->motion->name = emit_text(plant->motion, "%s", name);
    plant->view = new_view(plant->motion);
    g_autoptr(Scope) of_view = scope_copy(of_motion, plant->view);
    struct reader reader = {plant, of_view, plc, error};
    if (!read_sensors(&reader, root) || !read_properties(&reader, root))
        return false;
    find_heeded_signals(plant);
    return true;
}

struct plant *plant_read(const struct source *source, const struct signals *signals,
                         const char *plc, struct error *error)
{
    g_auto(PlantFiles) files = {0};
    g_autoptr(Plant) plant = plant_new(source->path, signals);
    return plant_files_read(&files, source, error) && compile(plant, &files, plc, error) &&
                   plant_shake_down(plant, error)
               ? g_steal_pointer(&plant)
               : NULL;
}
