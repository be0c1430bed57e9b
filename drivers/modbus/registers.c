#include "drivers/modbus/registers.h"

#define IMAGE_POLL (2 * MILLISECOND)
#define ALL_ONES 0xFFFF

struct driven_register {
    unsigned address;
    uint16_t ours; /* the bits that the bench drives */
    bool is_written;
    uint16_t written;
    bool has_followed; /* it has been seen to read as a new value that we wrote */
};

struct modbus_registers {
    const struct modbus_unit *unit;
    const GPtrArray *points;
    GArray *driven; /* struct driven_register, by address */
    bool has_failed;
    struct error failure;
};

/* One write of a block. Its arrays count from the block's first register. */
struct register_write {
    struct modbus_registers *registers;
    const struct modbus_block *block;
    struct driven_register *driven;
    enum modbus_insistence insistence;
    uint16_t wanted[MODBUS_MAX_WRITE_REGISTERS]; /* our bits alone */
    struct modbus_data found;                    /* before the write */
    struct error *error;
};

static bool is_in_driven_register(const struct point *point)
{
    return point_is_driven(point) && modbus_address(point)->area == AREA_HOLDING;
}

static int compare_addresses(const void *a, const void *b)
{
    return (int)((const struct driven_register *)a)->address -
           (int)((const struct driven_register *)b)->address;
}

static struct driven_register *find_register(const GArray *driven, unsigned address)
{
    for (size_t i = 0; i < driven->len; i++) {
        if (g_array_index(driven, struct driven_register, i).address == address)
            return &g_array_index(driven, struct driven_register, i);
    }
    return NULL;
}

static void claim_bits(GArray *driven, unsigned address, unsigned bits)
{
    if (!find_register(driven, address))
        g_array_append_val(driven, (struct driven_register){.address = address});
    find_register(driven, address)->ours |= bits;
}

struct modbus_registers *modbus_registers_new(const struct modbus_unit *unit,
                                              const GPtrArray *points)
{
    struct modbus_registers *registers = g_new0(struct modbus_registers, 1);
    registers->unit = unit;
    registers->points = points;
    registers->driven = g_array_new(FALSE, TRUE, sizeof(struct driven_register));
    for (size_t i = 0; i < points->len; i++) {
        const struct point *point = point_at(points, i);
        const struct modbus_address *address = modbus_address(point);
        for (unsigned word = 0; is_in_driven_register(point) && word < modbus_width(point); word++)
            claim_bits(registers->driven, address->number + word,
                       point->is_numeric ? ALL_ONES : 1U << address->bit);
    }
    g_array_sort(registers->driven, compare_addresses);
    return registers;
}

void modbus_registers_free(struct modbus_registers *registers)
{
    g_array_unref(registers->driven);
    g_free(registers);
}

bool modbus_registers_check(const struct modbus_registers *registers, struct error *error)
{
    if (registers->has_failed)
        *error = registers->failure;
    return !registers->has_failed;
}

/* The reset may share a register with inputs, and then goes into their writes and they into its. */
static void gather_wanted(struct register_write *write, const struct levels *levels)
{
    const GPtrArray *points = write->registers->points;
    for (size_t i = 0; i < points->len; i++) {
        const struct point *point = point_at(points, i);
        const struct modbus_address *address = modbus_address(point);
        unsigned position = address->number - write->block->address;
        if (!is_in_driven_register(point) || position >= write->block->count)
            continue;
        if (point->is_numeric)
            modbus_put_number(&write->wanted[position], point_wire_number(point, levels),
                              point->quantity.type, address->order);
        else
            write->wanted[position] |= (unsigned)point_wire_level(point, levels) << address->bit;
    }
}

static uint16_t others_found(const struct register_write *write, size_t i)
{
    return write->found.registers[i] & ~write->driven[i].ours;
}

static bool put(const struct register_write *write, bool with_others)
{
    struct modbus_data data;
    for (size_t i = 0; i < write->block->count; i++) {
        data.registers[i] = write->wanted[i] | (with_others ? others_found(write, i) : 0);
        write->driven[i].written = data.registers[i];
        write->driven[i].is_written = true;
    }
    return modbus_unit_write(write->registers->unit, write->block, write->insistence, &data,
                             write->error);
}

static bool clear_and_stop(const struct register_write *write)
{
    struct modbus_registers *registers = write->registers;
    error_suffix(write->error,
                 ", so its other bits cannot be kept, and are cleared; set 'other_bits: zero' if "
                 "nothing else uses them, or 'read_back_offset' if its image is elsewhere");
    registers->has_failed = true;
    registers->failure = *write->error;
    return put(write, false) && modbus_registers_check(registers, write->error);
}

static bool fetch(const struct register_write *write, struct modbus_data *data)
{
    const struct modbus_unit *unit = write->registers->unit;
    if (modbus_unit_read(unit, write->block, unit->device->read_back_offset, INSIST_ALWAYS, data,
                         write->error))
        return true;
    if (modbus_fault_is_refusal(unit->link->last_fault)) {
        error_suffix(write->error, "; the register cannot be read");
        return clear_and_stop(write);
    }
    return !write->driven[0].is_written && unit->link->has_ever_replied
               ? error_suffix(write->error, "; if it can only be written, set 'other_bits: zero'")
               : false;
}

static bool changes_our_bits(const struct register_write *write, size_t i)
{
    return (write->found.registers[i] & write->driven[i].ours) != write->wanted[i];
}

/* Where our own bits have nothing to show, the others must show that they were cleared. */
static size_t first_that_lags(const struct register_write *write, const struct modbus_data *now,
                              bool were_others_cleared)
{
    size_t i = 0;
    for (; i < write->block->count; i++) {
        bool compares_all = were_others_cleared && !changes_our_bits(write, i);
        uint16_t compared = compares_all ? ALL_ONES : write->driven[i].ours;
        if (write->driven[i].ours != ALL_ONES && (now->registers[i] & compared) != write->wanted[i])
            break;
    }
    return i;
}

/* A coupler's image of its outputs can trail a write by a bus cycle, so it is given time. */
static bool await_image(const struct register_write *write, bool were_others_cleared)
{
    nanos give_up = clock_system_now() + MIN(write->registers->unit->device->timeout, SECOND);
    struct modbus_data now;
    for (;;) {
        nanos asked_at = clock_system_now();
        if (!fetch(write, &now))
            return false;
        size_t i = first_that_lags(write, &now, were_others_cleared);
        if (i == write->block->count)
            break;
        if (asked_at >= give_up) {
            error_set(write->error, ERROR_BENCH,
                      "holding register %u was written as 0x%04X but reads as 0x%04X",
                      write->driven[i].address, write->driven[i].written, now.registers[i]);
            return clear_and_stop(write);
        }
        clock_system_sleep(IMAGE_POLL);
    }
    for (size_t i = 0; i < write->block->count; i++)
        write->driven[i].has_followed |= changes_our_bits(write, i);
    return true;
}

static bool contradicts_last_write(const struct register_write *write, size_t i)
{
    const struct driven_register *driven = &write->driven[i];
    return driven->is_written && ((write->found.registers[i] ^ driven->written) & driven->ours);
}

/* Whether writing back what was found would turn on a channel, on the word of a doubtful read. */
static bool is_suspect(const struct register_write *write, size_t i)
{
    const struct driven_register *driven = &write->driven[i];
    uint16_t found = write->found.registers[i];
    if (!(others_found(write, i) & ~driven->written))
        return false;
    if (driven->is_written)
        return contradicts_last_write(write, i);
    bool is_vouched_for = write->registers->unit->device->other_bits == OTHER_BITS_KEEP;
    return found == ALL_ONES || (!is_vouched_for && (found & driven->ours & ~write->wanted[i]));
}

/* A PLC that is being reset may hold its registers at 0, which does no harm. */
static bool needs_proof(const struct register_write *write, size_t i, bool is_in_reset)
{
    const struct driven_register *driven = &write->driven[i];
    if (driven->ours == ALL_ONES || !changes_our_bits(write, i))
        return false;
    if (others_found(write, i) == 0)
        return !driven->has_followed && !is_in_reset;
    return !driven->has_followed || contradicts_last_write(write, i);
}

static bool write_keeping_others(struct register_write *write, bool is_in_reset)
{
    bool has_suspect = false;
    bool wants_proof = false;
    if (!fetch(write, &write->found))
        return false;
    for (size_t i = 0; i < write->block->count; i++) {
        has_suspect |= is_suspect(write, i);
        wants_proof |= needs_proof(write, i, is_in_reset);
    }
    if (has_suspect)
        return put(write, false) && await_image(write, true) && put(write, true);
    return put(write, true) && (!wants_proof || await_image(write, false));
}

bool modbus_registers_write(struct modbus_registers *registers, const struct modbus_block *block,
                            const struct levels *levels, enum modbus_insistence insistence,
                            struct error *error)
{
    struct register_write write = {
        .registers = registers,
        .block = block,
        .driven = find_register(registers->driven, block->address),
        .insistence = insistence,
        .error = error,
    };
    bool has_others = false;
    g_assert(write.driven);
    gather_wanted(&write, levels);
    for (size_t i = 0; i < block->count; i++)
        has_others |= write.driven[i].ours != ALL_ONES;
    if (!has_others || registers->has_failed ||
        registers->unit->device->other_bits == OTHER_BITS_ZERO)
        return put(&write, false);
    return write_keeping_others(&write, levels->reset);
}
