/*
 * How a YAML or Teloco-style expression finds its names. Its blocks need no instance: each call is
 * one, as in TON(a, 5s) or CTU(a, b, 3).CV.
 */
#ifndef PLCBENCH_SPEC_EXPRESSION_INLINE_BLOCKS_H
#define PLCBENCH_SPEC_EXPRESSION_INLINE_BLOCKS_H

#include "spec/expression/evaluate.h"
#include "spec/expression/scope.h"

struct scoped_compilation {
    struct compilation compilation;
    const struct scope *scope;
};

/* For the frames of a struct scoped_compilation. */
extern const struct resolver SCOPE_RESOLVER;

#endif
