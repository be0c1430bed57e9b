#include "run/report/vcd_names.h"

#include <glib.h>

void vcd_declare(FILE *stream, bool is_real, char group, size_t index, const char *name,
                 const char *suffix)
{
    g_autofree char *ascii = g_str_to_ascii(name, "C");
    fprintf(stream, "$var %s %c%zu %s%s $end\n", is_real ? "real 64" : "wire 1", group, index,
            g_strcanon(ascii, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS, '_'), suffix);
}
