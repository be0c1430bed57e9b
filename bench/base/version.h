/* The program's version, and that of the formats it stores. */
#ifndef PLCBENCH_BASE_VERSION_H
#define PLCBENCH_BASE_VERSION_H

#define PLCBENCH_VERSION "0.1.0"

/* Raise it only together with a reader for every earlier number. */
#define PLCBENCH_FORMAT 1

#endif
