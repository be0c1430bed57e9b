#include "spec/formats/vendors.h"

#define REWRITE "write its logic as a YAML specification, or as plain IEC 61131-3 in a .st file"

struct vendor {
    const char *format;
    const char *extensions; /* both are regular expressions; either may be NULL */
    const char *text;
    const char *cure;
};

static const struct vendor VENDORS[] = {
    {"Siemens SCL", "scl|udt",
     "^\\s*((ORGANIZATION|DATA)_BLOCK\\b|(FUNCTION|FUNCTION_BLOCK|TYPE)\\s+(\"|F[BC]\\s?\\d+\\s+"
     "TITLE))|\\{\\s*S7_Optimized_Access"
     "|^\\s*END_VAR\\s+BEGIN\\s*$",
     REWRITE},
    {"Siemens STL", "awl", NULL, REWRITE},
    {"a Siemens TIA Portal or STEP 7 project", "z?ap\\d+(_\\d)?|s7p", NULL, REWRITE},
    {"Siemens TIA Portal XML", NULL, "<SW\\.(Blocks|Types|Tags)\\.|<Document>\\s*<Engineering",
     REWRITE},
    {"Rockwell L5X", "l5x", "<RSLogix5000Content", REWRITE},
    {"a Rockwell project", "l5k|acd|rss", "^\\s*IE_VER\\s*:=", REWRITE},
    {"a Schneider Control Expert or Unity Pro file", "xef|zef|stu|xst|xbd|xld|xsf|xdb",
     "<\\w+ExchangeFile\\b", REWRITE},
    {"a Schneider Machine Expert Basic project", "smbp", "<ProjectDescriptor\\b", REWRITE},
    {"a CODESYS or Schneider Machine Expert project", "project|projectarchive", NULL,
     "export it as PLCopen XML"},
    {"a TwinCAT project file", "plcproj|tsproj", NULL,
     "name the folder that holds its .TcPOU files"},
};

const struct vendor *vendor_of_name(const char *path)
{
    g_autofree char *valid = g_utf8_make_valid(path, -1);
    for (size_t i = 0; i < G_N_ELEMENTS(VENDORS); i++) {
        g_autofree char *pattern =
            VENDORS[i].extensions ? g_strdup_printf("\\.(%s)$", VENDORS[i].extensions) : NULL;
        if (pattern && g_regex_match_simple(pattern, valid, G_REGEX_CASELESS, 0))
            return &VENDORS[i];
    }
    return NULL;
}

const struct vendor *vendor_of_text(const char *text)
{
    enum {
        TELLING_BYTES = 16384
    };
    g_autofree char *start = g_strndup(text, TELLING_BYTES);
    for (size_t i = 0; i < G_N_ELEMENTS(VENDORS); i++) {
        if (VENDORS[i].text &&
            g_regex_match_simple(VENDORS[i].text, start, G_REGEX_MULTILINE | G_REGEX_RAW, 0))
            return &VENDORS[i];
    }
    return NULL;
}

bool vendor_refuse(const struct vendor *vendor, const char *path, struct error *error)
{
    return error_at(error, (struct place){.file = path},
                    "this is %s, which plcbench cannot read; %s", vendor->format, vendor->cure);
}
