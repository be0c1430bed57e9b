#include "tests/unit/support.h"

#include "drivers/modbus/blocks.h"
#include "drivers/modbus/rs485.h"

#define INPUT(address)                                                                             \
    "devices: {plc: {driver: modbus-tcp, host: 127.0.0.1}}\noutputs: {q: {discrete: 0}}\ninputs: " \
    "{a: {" address "}}\n"

static const struct {
    const char *text;
    enum modbus_area area;
    unsigned address;
} REFERENCES[] = {
    {INPUT("ref: \"00001\""), AREA_COIL, 0},
    {INPUT("ref: 00010"), AREA_COIL, 9},
    {INPUT("ref: 40001, bit: 2"), AREA_HOLDING, 0},
    {INPUT("ref: 415001, bit: 2"), AREA_HOLDING, 15000},
    {INPUT("holding: 0x10, bit: 2"), AREA_HOLDING, 16},
};

START_TEST(references_count_from_one_and_addresses_from_zero)
{
    struct error error;
    g_autoptr(Bench) bench = try_bench(REFERENCES[_i].text, &error);
    ck_assert_msg(bench, "%s", error.message);
    const struct modbus_address *address = modbus_address(bench_find_point(bench, POINT_INPUT, 0));
    ck_assert_int_eq(address->area, REFERENCES[_i].area);
    ck_assert_uint_eq(address->number, REFERENCES[_i].address);
}
END_TEST

static const struct {
    enum modbus_area area;
    unsigned stride;
    enum block_rule rule;
    unsigned blocks;
} SPLITS[] = {
    {AREA_COIL, 1, BLOCKS_CONTIGUOUS, 1},    {AREA_COIL, 2, BLOCKS_CONTIGUOUS, 250},
    {AREA_COIL, 1, BLOCKS_SINGLE, 250},      {AREA_COIL, 10, BLOCKS_SPANNING, 2},
    {AREA_HOLDING, 1, BLOCKS_CONTIGUOUS, 3}, {AREA_HOLDING, 1, BLOCKS_SPANNING, 2},
};

START_TEST(requests_are_split_at_gaps_and_protocol_limits)
{
    struct modbus_address addresses[250];
    struct point points[G_N_ELEMENTS(addresses)];
    g_autoptr(GPtrArray) inputs = g_ptr_array_new();
    for (unsigned i = G_N_ELEMENTS(addresses); i-- > 0;) {
        addresses[i] = (struct modbus_address){SPLITS[_i].area, i * SPLITS[_i].stride, 0};
        points[i] = (struct point){.role = POINT_INPUT, .address = &addresses[i]};
        g_ptr_array_add(inputs, &points[i]);
    }
    g_autoptr(GArray) blocks = modbus_blocks_new();
    modbus_blocks_add(blocks, inputs, POINT_INPUT, SPLITS[_i].rule, UINT_MAX);
    ck_assert_uint_eq(blocks->len, SPLITS[_i].blocks);
}
END_TEST

START_TEST(rs485_settings_that_the_kernel_dropped_are_refused)
{
    const struct serial_rs485 asked = {.flags = SER_RS485_ENABLED | SER_RS485_RTS_AFTER_SEND,
                                       .delay_rts_before_send = 2,
                                       .delay_rts_after_send = 2};
    struct serial_rs485 applied = asked;
    struct error error;
    ck_assert(rs485_check_applied(&asked, &applied, &error));
    applied.delay_rts_after_send = 0;
    ck_assert(!rs485_check_applied(&asked, &applied, &error));
    assert_contains(error.message, "0 ms after sending");
    applied.flags = SER_RS485_ENABLED | SER_RS485_RTS_ON_SEND;
    ck_assert(!rs485_check_applied(&asked, &applied, &error));
    assert_contains(error.message, "polarity");
    applied.flags = 0;
    ck_assert(!rs485_check_applied(&asked, &applied, &error));
    assert_contains(error.message, "mode off");
}
END_TEST

Suite *modbus_suite(void)
{
    TCase *tests;
    Suite *suite = new_suite("modbus", &tests);
    add_loop(tests, references_count_from_one_and_addresses_from_zero, REFERENCES);
    add_loop(tests, requests_are_split_at_gaps_and_protocol_limits, SPLITS);
    tcase_add_test(tests, rs485_settings_that_the_kernel_dropped_are_refused);
    return suite;
}
