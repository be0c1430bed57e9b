#include "sequence/column_title.h"

#include "base/words.h"

#include <string.h>

#define LIST(...) ((const char *const[]){__VA_ARGS__, NULL})

/* All words here are in lower case and without accents, as titles are made before comparing. */
static const char *const *const WAITS = LIST(
    "hold", "holding", "holdtime", "wait", "waiting", "waittime", "delay", "delaytime", "dwell",
    "dwelltime", "duration", "pause", "sleep", "soak", "attente", "attendre", "delai", "duree",
    "maintien", "tempo", "temporisation", "retard", "warten", "warte", "wartezeit", "wartedauer",
    "dauer", "schrittdauer", "haltezeit", "haltedauer", "halten", "verzogerung", "verzoegerung",
    "verzogerungszeit", "verzoegerungszeit", "verweilzeit", "verweildauer", "pausenzeit");
static const char *const *const LIMITS = LIST("within");
static const char *const *const TIMES =
    LIST("t", "time", "timeout", "timer", "period", "interval", "temps", "periode", "zeit");
/* They leave a wait's meaning as it is. */
static const char *const *const WAIT_FILLERS =
    LIST("time", "period", "for", "step", "after", "in", "of", "temps", "de", "d", "l", "du", "la",
         "pas", "etape", "apres", "en", "zeit", "schritt", "danach");

static const char *const *const CASES =
    LIST("test", "case", "testcase", "tc", "scenario", "cas", "essai", "testfall", "pruffall",
         "prueffall", "szenario");
static const char *const *const CASE_FILLERS =
    LIST("id", "no", "nr", "n", "number", "name", "de", "d", "du", "nom", "numero", "nummer");

static const char *const *const CLOCKS = LIST("t", "time", "temps", "zeit");
static const char *const *const STAMPS = LIST("timestamp", "stamp", "at", "elapsed", "horodatage",
                                              "instant", "zeitstempel", "zeitpunkt");
static const char *const *const REMARKS =
    LIST("description", "descriptions", "desc", "comment", "comments", "remark", "remarks", "notes",
         "action", "purpose", "commentaire", "commentaires", "remarque", "remarques",
         "beschreibung", "kommentar", "bemerkung", "bemerkungen", "aktion");
static const char *const *const REQUIREMENTS =
    LIST("requirement", "requirements", "req", "reqs", "exigence", "exigences", "anforderung",
         "anforderungen");
static const char *const *const STEPS = LIST("step", "no", "nr", "etape", "schritt");
static const char *const *const LABEL_FILLERS =
    LIST("id", "ids", "no", "nr", "n", "number", "ref", "reference", "s", "test", "step", "de", "d",
         "l", "numero", "nummer");
static const char *const *const PAPERWORK =
    LIST("pass", "fail", "initials", "signature", "tester", "witness", "visa", "unterschrift");

struct unit {
    const char *name;
    const char *const *spellings;
    const char *const *ambiguous; /* spellings that may as well be a plural, a length or a limit */
};

static const struct unit UNITS[] = {
    {"us", LIST("usec", "microseconds", "microsecondes", "mikrosekunden"), LIST("us")},
    {"ms",
     LIST("ms", "msec", "msecs", "msek", "millis", "millisecond", "milliseconds", "milliseconde",
          "millisecondes", "millisekunde", "millisekunden"),
     LIST(NULL)},
    {"s", LIST("sec", "secs", "sek", "seconds", "secondes", "sekunde", "sekunden"),
     LIST("s", "second", "seconde")},
    {"min", LIST("mn", "mins", "minute", "minutes", "minuten"), LIST("min", "m")},
    {"h", LIST("hr", "hrs", "hours", "heures", "stunden"), LIST("h", "hour", "heure", "std")},
};

static bool is_among(const char *const *list, const char *word)
{
    return g_strv_contains(list, word);
}

static GPtrArray *split_words(char *plain)
{
    GPtrArray *words = g_ptr_array_new();
    char *rest = NULL;
    g_strcanon(plain, G_CSET_a_2_z G_CSET_DIGITS, ' ');
    for (char *word = strtok_r(plain, " ", &rest); word; word = strtok_r(NULL, " ", &rest))
        g_ptr_array_add(words, word);
    return words;
}

static size_t count_among(const GPtrArray *words, const char *const *list)
{
    size_t count = 0;
    for (size_t i = 0; i < words->len; i++)
        count += is_among(list, g_ptr_array_index(words, i));
    return count;
}

static bool is_made_of(const GPtrArray *words, const char *const *heads, const char *const *fillers)
{
    for (size_t i = 0; i < words->len; i++) {
        if (!is_among(heads, words->pdata[i]) && !is_among(fillers, words->pdata[i]))
            return false;
    }
    return count_among(words, heads) > 0;
}

/* "Limit (s)" and "Limit[s]" give a unit. "Remark(s)" and "Level (m)" do not. */
static bool is_set_apart(const char *plain, const char *word)
{
    g_autofree char *round = g_strdup_printf(" (%s)", word);
    g_autofree char *square = g_strdup_printf("[%s]", word);
    return strcmp(word, "m") != 0 && (strstr(plain, round) || strstr(plain, square));
}

/* Takes the unit of time out of `words`. */
static const char *take_unit(const char *plain, GPtrArray *words)
{
    bool is_about_time = count_among(words, WAITS) + count_among(words, LIMITS) +
                             count_among(words, TIMES) + count_among(words, STAMPS) >
                         0;
    bool is_rate = !is_about_time && strchr(plain, '/');
    for (guint i = words->len; !is_rate && i-- > 0;) {
        const char *word = g_ptr_array_index(words, i);
        /* "Min delay" is a limit. */
        bool is_clear = (is_about_time && i > 0) || is_set_apart(plain, word);
        for (size_t j = 0; j < G_N_ELEMENTS(UNITS); j++) {
            if (is_among(UNITS[j].spellings, word) ||
                (is_clear && is_among(UNITS[j].ambiguous, word))) {
                g_ptr_array_remove_index(words, i);
                return UNITS[j].name;
            }
        }
    }
    return NULL;
}

/* "WaitMs" becomes "wait ms", and "Durée" becomes "duree". */
static char *make_plain(const char *text)
{
    g_autoptr(GString) spaced = g_string_new(text);
    g_string_replace(spaced, "\u00b5", "u", 0);
    g_string_replace(spaced, "\u03bc", "u", 0);
    g_string_replace(spaced, "\u00b0", " ", 0);
    for (size_t i = 2; i < spaced->len; i++) {
        if (g_ascii_isupper(spaced->str[i]) && g_ascii_islower(spaced->str[i - 1]) &&
            g_ascii_isalpha(spaced->str[i - 2]))
            g_string_insert_c(spaced, (gssize)i, ' ');
    }
    g_autofree char *folded = words_fold(spaced->str);
    return g_str_to_ascii(folded, "C");
}

struct column_title column_title_read(const char *text)
{
    g_autofree char *plain = make_plain(text);
    g_autofree char *storage = g_strdup(plain);
    g_autoptr(GPtrArray) words = split_words(storage);
    struct column_title title = {.unit = take_unit(plain, words)};
    title.is_wait = is_made_of(words, WAITS, WAIT_FILLERS);
    title.is_within = is_made_of(words, LIMITS, WAIT_FILLERS);
    title.mentions_wait = count_among(words, WAITS) > 0 || strstr(plain, "hold") ||
                          strstr(plain, "duration") || strstr(plain, "timeout") ||
                          g_str_equal(plain, "timer") || words_distance(text, "hold") <= 2;
    title.is_test_case = is_made_of(words, CASES, CASE_FILLERS);
    title.is_stamp = is_made_of(words, STAMPS, CLOCKS);
    title.is_time = title.is_stamp || is_made_of(words, CLOCKS, STAMPS);
    title.is_remark = is_made_of(words, REMARKS, LABEL_FILLERS);
    title.is_requirement = is_made_of(words, REQUIREMENTS, LABEL_FILLERS);
    title.is_step_number = !title.is_test_case && is_made_of(words, STEPS, LABEL_FILLERS);
    title.is_for_paper = is_made_of(words, PAPERWORK, LABEL_FILLERS);
    return title;
}

const char *column_title_unit(const char *text)
{
    g_autofree char *title = g_strconcat("hold ", text, NULL);
    struct column_title meaning = column_title_read(title);
    return meaning.is_wait ? meaning.unit : NULL;
}
