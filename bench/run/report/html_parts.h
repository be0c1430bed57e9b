/* The sections that the reports of a run and of a campaign share. */
#ifndef PLCBENCH_RUN_REPORT_HTML_PARTS_H
#define PLCBENCH_RUN_REPORT_HTML_PARTS_H

#include "base/json.h"

#include <stdio.h>

/* Opens the page, and states the verdict. */
void html_begin(FILE *stream, const json_t *result, const char *title, const char *totals);
/* Closes it, with room to sign. */
void html_end(FILE *stream, const json_t *result);

/* A verdict as a sign and a word, so that it needs no colour. Any other text is "not run". */
void html_verdict(FILE *stream, const char *verdict);
/* A very long one is cut short. */
void html_paragraph(FILE *stream, const char *text);
void html_what_was_tested(FILE *stream, const json_t *result);
/* What the sequence and the bench claim, and what that rests on. */
void html_coverage(FILE *stream, const json_t *result);
/* Failures first. Only the first `most` are shown, the rest counted. */
void html_findings(FILE *stream, const json_t *result, size_t most);

#endif
