#include "support.h"

#include "drivers/modbus_blocks.h"
#include "drivers/rs485.h"
#include "run/bench_file.h"

#define DEVICE "devices:\n  plc: {driver: modbus-tcp, host: 127.0.0.1}\n"
#define OUTPUT "outputs:\n  q: {discrete: 0}\n"
#define INPUT(mapping) DEVICE OUTPUT "inputs:\n  a: {" mapping "}\n"
#define VALID INPUT("coil: 0")

static struct bench *try_bench(const char *text, struct error *error)
{
    g_autoptr(Source) source = source_of("b.yaml", text);
    return bench_read(source, NULL, error);
}

static const struct refusal BROKEN[] = {
    {VALID "timing: {setle: 5ms}\n", "b.yaml:7:10", "did you mean 'settle'"},
    {VALID "timing: {settle: 5}\n", "b.yaml:7:18", "no unit"},
    {VALID "timing: {settle: 50ms, grace: 20ms}\n", "b.yaml:7:31", "at least 50ms"},
    {VALID "  A: {coil: 1}\n", "b.yaml:7:3", "duplicate key"},
    {VALID "  b: {coil: 0}\n", "b.yaml:7:6", "both on coil 0"},
    {VALID "  q: {coil: 1}\n", "b.yaml:4:3", "twice"},
    {VALID "\tb: {coil: 1}\n", "b.yaml:7:1", "never tabs"},
    {VALID "---\nname: x\n", "b.yaml:8:1", "second YAML document"},
    {VALID "reset: {command: reboot now}\n", "b.yaml:7:18", "as a list"},
    {VALID "reset: {manual: true, command: [x]}\n", "b.yaml:7:8", "exactly one"},
    {VALID "scan_counter: {coil: 5}\n", "b.yaml:7:15", "whole register"},
    {INPUT("discrete: 1"), "b.yaml:6:6", "cannot write"},
    {INPUT("holding: 1"), "b.yaml:6:6", "which bit"},
    {INPUT("coil: 1, bit: 0"), "b.yaml:6:6", "remove 'bit'"},
    {INPUT("coil: 00001"), "b.yaml:6:13", "looks like a reference"},
    {INPUT("holding: 415001, bit: 0"), "b.yaml:6:16", "as 'ref'"},
    {INPUT("ref: 1"), "b.yaml:6:12", "five or six digits"},
    {INPUT("ref: 40000, bit: 0"), "b.yaml:6:12", "count from 1"},
    {INPUT("device: plx, coil: 0"), "b.yaml:6:15", "one of: plc"},
    {DEVICE "inputs: {a: {coil: 0}}\noutputs: {q: {coil: 0}}\n", "b.yaml:4:14", "both on coil 0"},
    {"devices: {r: {driver: modbus-rtu, port: x, baud: 14400}}", "b.yaml:1:50", "9600, 19200"},
    {"devices: {r: {driver: modbus-tcp, host: 'plc:502'}}", "b.yaml:1:42", "under 'port'"},
    {"a: &a [*a]", "b.yaml:1:8", "no anchor"},
    {"# nothing\n", "b.yaml:1:1", "empty"},
};

START_TEST(broken_bench_files_are_refused_with_place_and_cure)
{
    struct error error;
    g_autoptr(Bench) bench = try_bench(BROKEN[_i].text, &error);
    assert_refused(bench, &error, &BROKEN[_i]);
}
END_TEST

static const struct {
    const char *text;
    enum area area;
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
    ck_assert_int_eq(bench_find_point(bench, POINT_INPUT, 0)->area, REFERENCES[_i].area);
    ck_assert_uint_eq(bench_find_point(bench, POINT_INPUT, 0)->address, REFERENCES[_i].address);
}
END_TEST

static const struct {
    enum area area;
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
    g_autoptr(Bench) bench = bench_new("b", ".");
    for (unsigned i = 250; i-- > 0;) {
        struct point *point = bench_add_point(bench, "p", POINT_INPUT);
        point->area = SPLITS[_i].area;
        point->address = i * SPLITS[_i].stride;
    }
    g_autoptr(GArray) blocks = modbus_blocks_new();
    modbus_blocks_add(blocks, bench->points, POINT_INPUT, SPLITS[_i].rule, UINT_MAX);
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

Suite *bench_file_suite(void)
{
    TCase *tests;
    Suite *suite = new_suite("bench file", &tests);
    add_loop(tests, broken_bench_files_are_refused_with_place_and_cure, BROKEN);
    add_loop(tests, references_count_from_one_and_addresses_from_zero, REFERENCES);
    add_loop(tests, requests_are_split_at_gaps_and_protocol_limits, SPLITS);
    tcase_add_test(tests, rs485_settings_that_the_kernel_dropped_are_refused);
    return suite;
}
