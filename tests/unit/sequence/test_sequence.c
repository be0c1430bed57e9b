#include "tests/unit/support.h"

#include "sequence/csv_write.h"

#include <stdlib.h>

static char *canonical(const struct sequence *sequence)
{
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    sequence_write_csv(sequence, stream);
    ck_assert_int_eq(fclose(stream), 0);
    return text;
}

static const char CLEAN[] = "step,segment,in:a,out:q,hold\n1,main,0,-,\n2,,1,1,1500ms\n";

static const char *const AS_SAVED[] = {
    CLEAN,
    "\xef\xbb\xbfin:a,out:q,hold\r\n0,-,\r\n1,1,1.5s",
    "in:a;out:q;hold\rFAUX;x;\rVRAI;VRAI;1,5 s\r",
    "sep=;\n\"in:a\";\"out:q\";\"hold\"\n\"FALSCH\";\"X\";\"\"\n\"WAHR\";\"1,0\";\"T#1s500ms\"\n",
    "Gate test, rack 1\n\nIN:a\tOut : q\tHOLD\t\t\noff\t-\t\t\t\n\t\t\t\t\n On \t 1.0 \t1500 "
    "MS\t\t\n",
    "#,in:a,out:q,hold,author\n7,false,\u2013,,me\n# so, \"far\n9,TRUE,true,1.5s,\"two\nlines\"\n",
    "segment,in:a,out:q,hold\nmain,0,-\nMAIN,1,1,1.5s\n",
};

START_TEST(files_as_people_save_them_read_like_the_clean_one)
{
    g_autoptr(Sequence) sequence = load_sequence(AS_SAVED[_i]);
    g_autofree char *text = canonical(sequence);
    ck_assert_str_eq(text, CLEAN);
}
END_TEST

#define TELOCO                                                                                     \
    "<TEST>\n<ENTREES>\na (* x:y; *) "                                                             \
    ";\nb;\n</ENTREES>\n<SORTIES>\nq;\n</SORTIES>\n<SEQUENCE>\n<TRANSITIONS>\n"

static const struct refusal BROKEN[] = {
    {"", "s.csv:1:1", "no header"},
    {"0,1\n1,0\n", "s.csv:1:1", "no header"},
    {"title\na,q\n0,1\n", "s.csv:2:1", "in:NAME"},
    {"in:a,out:q\n", "s.csv:1:1", "no steps"},
    {"in:a,out:q\n0,-\n", "s.csv:2:1", "any PLC would pass"},
    {"in:a,out:q\n0,1\n,1\n", "s.csv:3:1", "is empty"},
    {"in:a,out:q\n0,1\n1\n", "s.csv:3:2", "is empty"},
    {"in:a,out:q\n-,1\n", "s.csv:2:1", "write 0 or 1"},
    {"in:a,out:q\n0,  2\n", "s.csv:2:5", "'2' is not a value"},
    {"in:a,out:q,in:A\n0,1,0\n", "s.csv:1:12", "twice"},
    {"in:a,out:q,hold,Hold\n0,1\n", "s.csv:1:17", "twice"},
    {"in:a,out:q,ot:r\n0,1,-\n0,1,1\n", "s.csv:1:12", "names no signal"},
    {"in:a,out:q,hodl\n0,1,5s\n", "s.csv:2:5", "did you mean 'hold'"},
    {"in:a,out:q,Delay\n0,1,5000\n", "s.csv:2:5", "has no unit"},
    {"in:a,out:q,Timeout (s)\n0,1,\n", "s.csv:1:12", "gives a time"},
    {"in:a,out:q,Zeit [ms]\n0,1,20\n", "s.csv:1:12", "gives a time"},
    {"in:a,out:q,Wait before (s)\n0,1,20\n", "s.csv:1:12", "gives a time"},
    {"in:a,out:q,Max delay\n0,1,20\n", "s.csv:2:5", "did you mean 'hold'"},
    {"in:a,out:q,hold,Wait (s)\n0,1,,2\n", "s.csv:1:17", "keep one"},
    {"step,note,in:a,out:q\n1,\",1,1\n2,\",0,0\n", "s.csv:2:3", "quotes"},
    {"segmnet,in:a,out:q\nx,0,1\n", "s.csv:1:1", "did you mean 'segment'"},
    {"in:a,out:q,hold\n0,1,5\n", "s.csv:2:5", "no unit"},
    {"in:a,out:q,hold\n0,1,1,5 s\n", "s.csv:2:7", "more cells"},
    {"step,in:a,out:q\n1,0,1\n#REF!,1,0\n", "s.csv:3:1", "#REF!"},
    {"in:a,out:q\n0,1\n#N/A,#N/A\n", "s.csv:3:1", "#N/A"},
    {"in:a,out:q,note\n0,1,\"open\n1,1,x\n0,0,shut\"\n", "s.csv:2:5", "quotes"},
    {"in:a\033,out:q\n0,1\n", "s.csv:1:1", "control character"},
    {"in:\u00e9,out:q,note\n0,1,\xe9\n", "s.csv:2:1", "encoding"},
    {"PK\3\4", "s.csv: ", "save it again"},
    {TELOCO "1:1:2:4:0;\n</SEQUENCE>\n", "s.csv:11:7", "more than the 2 signals"},
    {TELOCO "1:1:2:0:0;\n3:2:2:0:0;\n</SEQUENCE>\n", "s.csv:12:1", "row missing"},
    {TELOCO "1:1:2:0:0;\n2:3:2:0:0;\n</SEQUENCE>\n", "s.csv:12:3", "row missing"},
    {TELOCO "1:1:2:0:0;\n", "s.csv:11:1", "cut short"},
};

START_TEST(broken_files_are_refused_with_place_and_cure)
{
    struct error error;
    g_autoptr(Sequence) sequence = try_sequence(BROKEN[_i].text, NULL, &error);
    assert_refused(sequence, &error, &BROKEN[_i]);
}
END_TEST

static const struct {
    const char *title;
    const char *cell;
    nanos hold;
} WAITS[] = {
    {"Wait (s)", "10", 10 * SECOND},
    {"Wait(s)", "1,5", 1500 * MILLISECOND},
    {"hold (ms)", "5000", 5 * SECOND},
    {"Delay [ms]", "250", 250 * MILLISECOND},
    {"DWELL TIME (min)", "2", 2 * MINUTE},
    {"wait_ms", "100", 100 * MILLISECOND},
    {"WaitMs", "100", 100 * MILLISECOND},
    {"Duration in seconds", "0.5", 500 * MILLISECOND},
    {"Wait (\u00b5s)", "50000", 50 * MILLISECOND},
    {"Dur\u00e9e (s)", "3", 3 * SECOND},
    {"Temps d'attente en secondes", "3", 3 * SECOND},
    {"D\u00e9lai (ms)", "300", 300 * MILLISECOND},
    {"Wartezeit / s", "4", 4 * SECOND},
    {"Verz\u00f6gerung [Sek.]", "4", 4 * SECOND},
    {"Wait", "5s", 5 * SECOND},
    {"Wait (s)", "250 ms", 250 * MILLISECOND},
    {"Wait (s)", "0", 0},
    {"Wait (s)", "-", 0},
    {"Remark(s)", "3.2", 0},
    {"Level (m)", "3.2", 0},
    {"Flow (l/min)", "3.2", 0},
    {"Speed (m/s)", "3.2", 0},
};

START_TEST(a_wait_by_any_name_is_a_hold)
{
    g_autofree char *text =
        g_strdup_printf("in:a;out:q;%s\n0;1;%s\n", WAITS[_i].title, WAITS[_i].cell);
    g_autoptr(Sequence) sequence = load_sequence(text);
    ck_assert_int_eq(sequence_step(sequence, 0).hold, WAITS[_i].hold);
}
END_TEST

START_TEST(teloco_codes_count_from_the_first_signal)
{
    g_autoptr(Sequence) sequence =
        load_sequence(TELOCO "1 : 1 : 2 : 1 : 0 ;\n2 : 2 : 1 : 2 : 1 ;\n</SEQUENCE>\n</TEST>\n");
    g_autofree char *text = canonical(sequence);
    ck_assert_str_eq(text, "step,segment,in:a,in:b,out:q,state\n1,main,1,0,0,2\n2,,0,1,1,1\n");
}
END_TEST

START_TEST(bare_names_take_their_direction_from_the_bench)
{
    g_autoptr(Sequence) bench = load_sequence("in:Ferm\u00e9,out:lamp\n0,0\n");
    struct error error;
    g_autoptr(Sequence) bare = try_sequence("LAMP,FERM\u00c9\n1,0\n", &bench->signals, &error);
    ck_assert_msg(bare, "%s", error.message);
    ck_assert_str_eq(names_at(bare->signals.outputs, 0), "LAMP");

    assert_refused(try_sequence("in:ferm\u00e9,out:lmap\n0,1\n", &bench->signals, &error), &error,
                   &(struct refusal){"", "s.csv:1:10", "did you mean 'lamp'"});
    assert_refused(try_sequence("in:lamp,out:ferm\u00e9\n0,1\n", &bench->signals, &error), &error,
                   &(struct refusal){"", "s.csv:1:1", "is an input here but not in bench.yaml"});
}
END_TEST

START_TEST(text_survives_a_round_trip_and_is_never_a_formula)
{
    g_autoptr(Sequence) first =
        load_sequence("# a,=b\nsegment,in:a,out:q,note\n=1+1,0,1,\"@x, \"\"y\"\"\"\n");
    g_autofree char *text = canonical(first);
    ck_assert_str_eq(text,
                     "# a,'=b\nstep,segment,in:a,out:q,note\n1,'=1+1,0,1,\"'@x, \"\"y\"\"\"\n");
    g_autoptr(Sequence) second = load_sequence(text);
    ck_assert_str_eq(sequence_segment(second, 0)->name, "=1+1");
    ck_assert_str_eq(sequence_text(second, sequence_step(second, 0).note), "@x, \"y\"");
}
END_TEST

START_TEST(the_widest_sequence_keeps_every_bit)
{
    g_autoptr(GString) text = g_string_new("step,segment");
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int i = 0; i < 2 * MAX_SIGNALS; i++)
        g_string_append_printf(text, ",%s:s%d", i < MAX_SIGNALS ? "in" : "out", i);
    for (int step = 1; step <= 20; step++) {
        g_string_append_printf(text, "\n%d,%s", step, step == 1 ? "x" : "");
        for (int i = 0; i < 2 * MAX_SIGNALS; i++)
            g_string_append_printf(text, ",%c",
                                   "01-"[g_rand_int_range(random, 0, i < MAX_SIGNALS ? 2 : 3)]);
    }
    g_string_append_c(text, '\n');
    g_autoptr(Sequence) sequence = load_sequence(text->str);
    g_autofree char *written = canonical(sequence);
    ck_assert(strcmp(written, text->str) == 0);
}
END_TEST

Suite *sequence_suite(void)
{
    TCase *tests;
    Suite *suite = new_suite("sequence", &tests);
    add_loop(tests, files_as_people_save_them_read_like_the_clean_one, AS_SAVED);
    add_loop(tests, broken_files_are_refused_with_place_and_cure, BROKEN);
    add_loop(tests, a_wait_by_any_name_is_a_hold, WAITS);
    tcase_add_test(tests, teloco_codes_count_from_the_first_signal);
    tcase_add_test(tests, bare_names_take_their_direction_from_the_bench);
    tcase_add_test(tests, text_survives_a_round_trip_and_is_never_a_formula);
    tcase_add_test(tests, the_widest_sequence_keeps_every_bit);
    return suite;
}
