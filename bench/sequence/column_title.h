/* What a technician means by a column's title, in English, French or German. */
#ifndef PLCBENCH_SEQUENCE_COLUMN_TITLE_H
#define PLCBENCH_SEQUENCE_COLUMN_TITLE_H

#include <stdbool.h>

struct column_title {
    bool is_wait;       /* "Dwell time (s)": how long each step lasts */
    bool mentions_wait; /* "Wait before": perhaps something else */
    bool is_within;     /* "Within (s)" */
    bool is_test_case;
    const char *unit; /* of time, as duration_parse() reads it; NULL if it gives none */
};

struct column_title column_title_read(const char *text);

#endif
