#include "drivers/s7/address.h"

#include "base/texts.h"
#include "base/words.h"
#include "drivers/driver_type.h"

/* The German letters for inputs and outputs are E and A. */
#define NOTATION                                                                                   \
    "^%?(?:DB *(?<block>\\d+) *\\. *DB|(?<area>[IEQAM]))(?<size>[XBWD]?) *(?<byte>\\d+)"           \
    "(?:\\.(?<bit>\\d+))?$"
#define EXAMPLES "write it like DB1.DBX0.0, DB1.DBW2, DB1.DBD4, M0.0, MW10, I0.0 or Q0.0"

static const char AREA_LETTERS[] = "IQM";

static char letter_of(const GMatchInfo *match, const char *name)
{
    g_autofree char *text = g_match_info_fetch_named(match, name);
    return text ? g_ascii_toupper(text[0]) : '\0';
}

/* A part that is absent counts as 0. */
static bool number_of(const GMatchInfo *match, const char *name, unsigned most, unsigned *value)
{
    g_autofree char *text = g_match_info_fetch_named(match, name);
    uint64_t number = 0;
    bool fits = !text || text[0] == '\0' || words_parse_number(text, most, &number);
    *value = (unsigned)number;
    return fits;
}

static enum s7_area area_of(char letter)
{
    if (letter == 'I' || letter == 'E')
        return S7_INPUTS;
    if (letter == 'Q' || letter == 'A')
        return S7_OUTPUTS;
    return letter == 'M' ? S7_FLAGS : S7_DATA_BLOCK;
}

static unsigned bits_of(char size)
{
    if (size == 'B')
        return 8;
    if (size == 'W')
        return 16;
    return size == 'D' ? 32 : 1;
}

/* Returns NULL, or what is wrong and how to mend it. */
static const char *parse(const char *text, struct s7_range *range)
{
    g_autoptr(GRegex) notation = g_regex_new(NOTATION, G_REGEX_CASELESS, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    unsigned byte = 0;
    unsigned bit = 0;
    if (!g_regex_match(notation, text, 0, &match))
        return "is no absolute address; " EXAMPLES;
    range->area = area_of(letter_of(match, "area"));
    range->bits = bits_of(letter_of(match, "size"));
    if ((range->bits == 1) != (letter_of(match, "bit") != '\0'))
        return range->bits == 1 ? "names no bit; " EXAMPLES
                                : "is both a number and a bit; " EXAMPLES;
    if (!number_of(match, "block", UINT16_MAX, &range->block) ||
        (range->area == S7_DATA_BLOCK && range->block == 0))
        return "names no data block; number it from 1 to 65535";
    if (!number_of(match, "byte", UINT16_MAX, &byte) || !number_of(match, "bit", 7, &bit))
        return "is out of range; number bytes from 0 to 65535, and bits from 0 to 7";
    range->first_bit = 8 * byte + bit;
    return NULL;
}

bool s7_is_address(const char *text)
{
    return parse(text, &(struct s7_range){0}) == NULL;
}

static char *describe(const struct s7_range *range)
{
    bool is_in_block = range->area == S7_DATA_BLOCK;
    g_autofree char *area = is_in_block ? g_strdup_printf("DB%u.DB", range->block)
                                        : g_strndup(&AREA_LETTERS[range->area], 1);
    if (range->bits > 1)
        return g_strdup_printf("%s%c%u", area, range->bits == 16 ? 'W' : 'D', range->first_bit / 8);
    return g_strdup_printf("%s%s%u.%u", area, is_in_block ? "X" : "", range->first_bit / 8,
                           range->first_bit % 8);
}

static const char *check_size(const struct point *point, unsigned bits)
{
    if (bits == 8)
        return "is a byte, and no type is that small; map its bits, or copy it into a word";
    if (point->role == POINT_SCAN_COUNTER)
        return bits > 1 ? NULL : "is a bit; give the scan counter a word or a double word";
    if (!point->is_numeric)
        return bits == 1 ? NULL : "holds a number; add its 'type', or name a bit";
    if (bits == number_type_bits(point->quantity.type))
        return NULL;
    return "does not fit the type; int16 and uint16 take a word (W), and the others a double word "
           "(D)";
}

bool s7_read_address(struct point *point, const struct node *node, struct error *error)
{
    const char *text = "";
    struct s7_range *range = g_new0(struct s7_range, 1);
    point->address = range;
    if (!point_expect_keys(node, "an S7 signal", WORDS("address"), error) ||
        !field_require(node, "address", error) || !field_text(node, "address", &text, error))
        return false;
    const char *problem = parse(text, range);
    if (!problem)
        problem = check_size(point, range->bits);
    if (problem)
        return error_at(error, node_get(node, "address")->place, "'%s' %s", text, problem);
    point->description = describe(range);
    return true;
}

bool s7_same_memory(const struct s7_range *a, const struct s7_range *b)
{
    return a->area == b->area && a->block == b->block;
}

bool s7_overlap(const struct point *a, const struct point *b)
{
    const struct s7_range *first = s7_address(a);
    const struct s7_range *second = s7_address(b);
    return s7_same_memory(first, second) && first->first_bit < second->first_bit + second->bits &&
           second->first_bit < first->first_bit + first->bits;
}

void s7_warn_of_point(const struct point *point, GPtrArray *warnings)
{
    if (point_is_driven(point) && s7_address(point)->area == S7_OUTPUTS)
        texts_add(warnings,
                  "%s:%u: the bench will write '%s' to %s, which may switch an output of the CPU; "
                  "if that is not meant, use a data block",
                  point->place.file, point->place.line, point->name, point->description);
}
