#include "tests/unit/support.h"

#define DEVICE "devices:\n  plc: {driver: modbus-tcp, host: 127.0.0.1}\n"
#define OUTPUT "outputs:\n  q: {discrete: 0}\n"
#define INPUT(mapping) DEVICE OUTPUT "inputs:\n  a: {" mapping "}\n"
#define VALID INPUT("coil: 0")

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

Suite *bench_file_suite(void)
{
    TCase *tests;
    Suite *suite = new_suite("bench file", &tests);
    add_loop(tests, broken_bench_files_are_refused_with_place_and_cure, BROKEN);
    return suite;
}
