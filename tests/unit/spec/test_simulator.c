#include "tests/unit/support.h"

#include "spec/simulator.h"

#define LOGIC(equations) "inputs: [a, b]\noutputs: [q]\nlogic:\n  " equations "\n"

/*
 * Each character is 10 ms. Inputs change at the start of it, and the output is read in the middle.
 */
static const struct {
    const char *spec;
    const char *fault;
    const char *a;
    const char *b;
    const char *q;
} TRACES[] = {
    {LOGIC("q: NOT a AND b OR a XOR TRUE AND a"), NULL, "0011", "0101", "0100"},
    {LOGIC("q: SR(a, b)"), NULL, "010100", "000110", "011100"},
    {LOGIC("q: RS(a, b)"), NULL, "010110", "000100", "011011"},
    {LOGIC("q: a OR q AND NOT b"), NULL, "01000", "00010", "01100"},
    {LOGIC("q: TON(a, 30ms)"), NULL, "0110111110", "0000000000", "0000000110"},
    {LOGIC("q: TOF(a, T#30ms)"), NULL, "0100100000", "0000000000", "0111111100"},
    {LOGIC("q: TP(a, 30ms)"), NULL, "0101110100", "0000000000", "0111000111"},
    {LOGIC("q: q XOR RISE(a)"), NULL, "101101", "000000", "001110"},
    {LOGIC("q: q XOR FALL(a)"), NULL, "010010", "000000", "001110"},
    {LOGIC("q: SR(a AND NOT old, b)\n  old: a"), NULL, "01110", "00100", "01000"},
    {LOGIC("q: TON(PT := T#30ms, IN := a)"), NULL, "0110111110", "0000000000", "0000000110"},
    {LOGIC("q: TON(a, 0,05 s).ET > 20ms"), NULL, "0111110", "0000000", "0001110"},
    {LOGIC("q: q XOR R_TRIG(a)"), NULL, "101101", "000000", "110001"},
    {LOGIC("q: CTU(a, b, 3)"), NULL, "0101010101", "0000000010", "0000011100"},
    {LOGIC("q: CTU(a, b, 1).CV = 3"), NULL, "01010101", "00000000", "00000110"},
    {LOGIC("q: CTD(CD := a, LD := b, PV := 2)"), NULL, "0010101", "0100000", "1000111"},
    {LOGIC("q: CTUD(CU := a, CD := b, PV := 2).QD"), NULL, "0100000", "0001010", "1001111"},
    {LOGIC("q: a"), "q=stuck-1", "010", "000", "111"},
    {LOGIC("q: a OR b"), "A=stuck-0", "010", "001", "001"},
    {LOGIC("q: a"), "q=inverted", "010", "000", "101"},
    {LOGIC("q: a"), "q=slow:20ms", "0111000", "0000000", "0001110"},
};

static void set_inputs(struct simulator *plc, struct bits inputs, nanos now)
{
    simulator_set_inputs(plc, &(struct values){.bits = inputs}, now);
}

static struct bits outputs_at(struct simulator *plc, nanos now)
{
    struct values outputs;
    simulator_outputs(plc, now, &outputs);
    return outputs.bits;
}

START_TEST(the_simulated_plc_follows_its_timing_diagram)
{
    g_autoptr(Program) program = load_program(TRACES[_i].spec);
    g_autoptr(Simulator) plc =
        simulator_new(program, (struct simulator_settings){.scan = MILLISECOND}, 1);
    struct error error;
    ck_assert(!TRACES[_i].fault || simulator_add_fault(plc, TRACES[_i].fault, &error));
    char seen[16] = "";
    for (int t = 0; TRACES[_i].q[t]; t++) {
        nanos now = t * 10 * MILLISECOND;
        set_inputs(plc, bits_of((char[]){TRACES[_i].a[t], TRACES[_i].b[t], '\0'}), now);
        bits_format(outputs_at(plc, now + 5 * MILLISECOND), 1, seen + t);
    }
    ck_assert_str_eq(seen, TRACES[_i].q);
}
END_TEST

START_TEST(a_plc_that_nobody_asks_still_keeps_time)
{
    g_autoptr(Program) program = load_program(LOGIC("q: TON(TON(a, 1h), 1h)"));
    g_autoptr(Simulator) plc =
        simulator_new(program, (struct simulator_settings){.scan = MILLISECOND}, 0);
    set_inputs(plc, bits_of("10"), 0);
    ck_assert(!bits_any(outputs_at(plc, 2 * HOUR)));
    ck_assert(bits_any(outputs_at(plc, 2 * HOUR + MILLISECOND)));
    ck_assert_uint_eq(simulator_scan_count(plc, 3 * HOUR), (uint16_t)(3 * HOUR / MILLISECOND + 1));
}
END_TEST

START_TEST(skew_lets_one_input_be_seen_before_another)
{
    g_autoptr(Program) program = load_program(LOGIC("q: SR(a AND NOT b, FALSE)"));
    struct simulator_settings settings = {.scan = MILLISECOND, .skew = _i * 3 * MILLISECOND};
    g_autoptr(Simulator) plc = simulator_new(program, settings, 0);
    set_inputs(plc, bits_of("11"), MILLISECOND);
    ck_assert_int_eq(bits_any(outputs_at(plc, SECOND)), _i);
}
END_TEST

static const struct refusal BROKEN[] = {
    {LOGIC("q: a AND c"), "spec:4:12", "unknown name 'c'"},
    {LOGIC("q: a b"), "spec:4:8", "expected AND, OR or XOR"},
    {LOGIC("q: (a OR b"), "spec:4:13", "add ')'"},
    {LOGIC("q: TON(a, 5)"), "spec:4:13", "no unit"},
    {LOGIC("q: COUNT(a, b)"), "spec:4:6", "unknown function"},
    {LOGIC("q: CTU(a, b)"), "spec:4:6", "takes CU, R, PV"},
    {LOGIC("q: TON(IN := a, TP := T#1s)"), "spec:4:6", "takes IN, PT"},
    {LOGIC("q: !a AND b"), "spec:4:6", "tag"},
    {LOGIC("r: a"), "spec:4:3", "'q' has no equation"},
    {LOGIC("q: a\n  b: a"), "spec:5:3", "is an input"},
};

START_TEST(broken_logic_is_refused_with_place_and_cure)
{
    struct error error;
    g_autoptr(Program) program = try_program(BROKEN[_i].text, &error);
    assert_refused(program, &error, &BROKEN[_i]);
}
END_TEST

Suite *simulator_suite(void)
{
    TCase *tests;
    Suite *suite = new_suite("simulator", &tests);
    add_loop(tests, the_simulated_plc_follows_its_timing_diagram, TRACES);
    tcase_add_test(tests, a_plc_that_nobody_asks_still_keeps_time);
    tcase_add_loop_test(tests, skew_lets_one_input_be_seen_before_another, 0, 2);
    add_loop(tests, broken_logic_is_refused_with_place_and_cure, BROKEN);
    return suite;
}
