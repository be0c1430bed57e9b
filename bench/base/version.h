/* The program's version, and that of the formats it stores. */
#ifndef PLCBENCH_BASE_VERSION_H
#define PLCBENCH_BASE_VERSION_H

#define PLCBENCH_VERSION "0.1.0"

/* Raise it only together with a reader for every earlier number. */
#define PLCBENCH_FORMAT 1

/*
 * A release may learn to read more from the same file. A run records the rules that it was played
 * under, and its copies are read by those ever after.
 */
#define PLCBENCH_RULES 2

enum rules {
    RULES_OF_TODAY,
    /* Only `hold` is a hold, every %Q variable is an output, and a step is read only twice. */
    RULES_1,
};

#endif
