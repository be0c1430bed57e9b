/* What a technician means by a column's title, in English, French or German. */
#ifndef PLCBENCH_SEQUENCE_COLUMN_TITLE_H
#define PLCBENCH_SEQUENCE_COLUMN_TITLE_H

#include <stdbool.h>

struct column_title {
    bool is_wait;       /* "Dwell time (s)": how long each step lasts */
    bool mentions_wait; /* "Wait before": perhaps something else */
    bool is_within;     /* "Within (s)" */
    bool is_test_case;
    bool is_time;   /* "Time (s)": when each step begins, or else how long it lasts */
    bool is_stamp;  /* "Time stamp": surely the first of those */
    bool is_remark; /* "Description", "Comments" */
    bool is_requirement;
    bool is_step_number; /* "Step no." */
    bool is_for_paper;   /* "Pass/Fail", "Initials": filled in by hand */
    const char *unit;    /* of time, as duration_parse() reads it; NULL if it gives none */
};

struct column_title column_title_read(const char *text);
/* The unit of time that a cell names by itself, as in "[ms]"; or NULL. */
const char *column_title_unit(const char *text);

#endif
