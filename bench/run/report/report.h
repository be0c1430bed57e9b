/*
 * Reports. HTML and JUnit are made from results alone. A campaign's result is given with each
 * run's own under `runs[].result`. The caller checks the stream for errors.
 */
#ifndef PLCBENCH_RUN_REPORT_REPORT_H
#define PLCBENCH_RUN_REPORT_REPORT_H

#include "base/files.h"
#include "run/record/record.h"

#define HTML_FILE "report.html"
#define JUNIT_FILE "junit.xml"

/* The context of these two is a result. */
stream_writer report_html;
stream_writer report_junit;
/* That of these is a `struct record`. The second is for a run in closed loop. */
stream_writer report_vcd;
stream_writer report_vcd_of_plant;

/* Writes the HTML and JUnit reports into a folder. They are no evidence, so failing is only a
 * warning. */
void report_save_all(const json_t *result, const char *folder);

#endif
