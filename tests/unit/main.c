#include "support.h"

int main(void)
{
    SRunner *runner = srunner_create(base_suite());
    srunner_add_suite(runner, sequence_suite());
    srunner_add_suite(runner, bench_file_suite());
    srunner_add_suite(runner, modbus_suite());
    srunner_add_suite(runner, simulator_suite());
    srunner_add_suite(runner, word_logic_suite());
    srunner_add_suite(runner, mutants_suite());
    srunner_add_suite(runner, judge_suite());
    srunner_add_suite(runner, calls_suite());
    srunner_add_suite(runner, player_suite());
    srunner_add_suite(runner, wide_numbers_suite());
    srunner_run_all(runner, CK_ENV);
    int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failed > 0;
}
