/*
 * Writes signals that are bits of holding registers. A write sets a whole register, so its other
 * bits must be given some value, and they may be channels that someone else uses.
 *
 * They are written back as they were read, but only while the register reads as an image of our
 * writes. Some read as all ones, or as the module's inputs.
 */
#ifndef PLCBENCH_DRIVERS_MODBUS_REGISTERS_H
#define PLCBENCH_DRIVERS_MODBUS_REGISTERS_H

#include "drivers/modbus/unit.h"

struct modbus_registers;

/* `points` are all of the unit's. They and it must outlive the result. */
struct modbus_registers *modbus_registers_new(const struct modbus_unit *unit,
                                              const GPtrArray *points);
void modbus_registers_free(struct modbus_registers *registers);

/* Once a register has proved to be no image, this fails once, and clears other bits ever after. */
bool modbus_registers_write(struct modbus_registers *registers, const struct modbus_block *block,
                            const struct levels *levels, enum modbus_insistence insistence,
                            struct error *error);
/* Gives that failure again, so that a test cannot go on after it. */
bool modbus_registers_check(const struct modbus_registers *registers, struct error *error);

#endif
