/* Says why a Modbus request failed, and which key of the bench file may cure it. */
#ifndef PLCBENCH_DRIVERS_MODBUS_ADVICE_H
#define PLCBENCH_DRIVERS_MODBUS_ADVICE_H

#include "drivers/modbus/link.h"

/* Sets the error for the link's `last_fault`, and returns false. */
bool modbus_explain(const struct modbus_link *link, const struct modbus_request *request,
                    nanos timeout, struct error *error);

/* What to try if a unit has never answered on this link. */
const char *modbus_advice_for_silence(const struct modbus_link *link);

#endif
