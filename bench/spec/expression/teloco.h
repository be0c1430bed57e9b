/*
 * Teloco-style conditions: / . + for NOT, AND and OR; >a and <a for edges; 5s/a and a/5s for
 * delays.
 */
#ifndef PLCBENCH_SPEC_EXPRESSION_TELOCO_H
#define PLCBENCH_SPEC_EXPRESSION_TELOCO_H

#include "spec/st/expression.h"

/* Uses up the text, and gives what IEC 61131-3 text of the same meaning would; NULL if it fails. */
const struct expression *parse_teloco_condition(struct cursor *cursor);

#endif
