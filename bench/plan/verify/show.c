#include "plan/verify/show.h"

#include "base/json.h"
#include "base/terminal.h"
#include "base/texts.h"
#include "base/version.h"

static void print_claim(const struct claim *claim, const char *saved)
{
    static const enum style STYLES[] = {STYLE_PLAIN, STYLE_BAD, STYLE_WARNING};
    g_autofree char *line =
        claim->place.line > 0 ? g_strdup_printf(" (line %u)", claim->place.line) : g_strdup("");
    say_styled(stdout, claim->is_vacuous ? STYLE_WARNING : STYLES[claim->standing], "%s: %s%s%s",
               STANDING_NAMES[claim->standing], claim->text, line,
               claim->is_vacuous ? "; but it is never called for, so this says nothing" : "");
    for (size_t i = 0; claim->story && i < claim->story->len; i++)
        say("    %s", texts_at(claim->story, i));
    if (claim->segment && saved)
        say("  the segment '%s' of %s plays this", claim->segment, saved);
    else if (claim->story && !claim->segment)
        say("  no sequence can play this: the PLC's delays may rule its order out, or its outputs "
            "cannot be foretold");
}

void loop_analysis_print_text(const struct loop_analysis *analysis, const char *saved)
{
    size_t violated = loop_analysis_count(analysis, STANDING_VIOLATED);
    size_t undecided = loop_analysis_count(analysis, STANDING_UNDECIDED);
    say("closed loop: %zu states, of which %zu are stable", analysis->states,
        analysis->stable_states);
    for (int are_violated = 0; are_violated <= 1; are_violated++) {
        for (size_t i = 0; i < analysis->claims->len; i++) {
            const struct claim *claim = loop_analysis_claim(analysis, i);
            if ((claim->standing == STANDING_VIOLATED) == are_violated)
                print_claim(claim, saved);
        }
    }
    for (size_t i = 0; i < analysis->limits->len; i++)
        say("note: %s", texts_at(analysis->limits, i));
    if (analysis->stories && !saved)
        say("note: -o SEQUENCE writes the steps that play each story on the rack");
    say_styled(stdout,
               violated > 0    ? STYLE_BAD
               : undecided > 0 ? STYLE_WARNING
                               : STYLE_GOOD,
               "%zu proved, %zu violated, %zu undecided",
               loop_analysis_count(analysis, STANDING_PROVED), violated, undecided);
}

static json_t *describe_claim(const struct claim *claim)
{
    json_t *object = json_object();
    json_put_text(object, "kind", claim->kind);
    json_put_text(object, "text", claim->text);
    json_put_text(object, "file", claim->place.file);
    json_put(object, "line", claim->place.file ? json_integer(claim->place.line) : json_null());
    json_put_text(object, "result", STANDING_NAMES[claim->standing]);
    json_put_boolean(object, "vacuous", claim->is_vacuous);
    json_put(object, "story", claim->story ? json_texts(claim->story) : json_null());
    json_put_text(object, "segment", claim->segment);
    return object;
}

void loop_analysis_print_json(const struct loop_analysis *analysis, const GPtrArray *warnings)
{
    json_auto_t *report = json_object();
    json_t *claims = json_array();
    for (size_t i = 0; i < analysis->claims->len; i++)
        json_array_append_new(claims, describe_claim(loop_analysis_claim(analysis, i)));
    json_put_count(report, "format", PLCBENCH_FORMAT);
    json_put_count(report, "states", analysis->states);
    json_put_count(report, "stable_states", analysis->stable_states);
    for (enum standing standing = 0; STANDING_NAMES[standing]; standing++)
        json_put_count(report, STANDING_NAMES[standing], loop_analysis_count(analysis, standing));
    json_put(report, "properties", claims);
    json_put(report, "limits", json_texts(analysis->limits));
    json_put(report, "warnings", json_texts(warnings));
    json_print(report);
}
