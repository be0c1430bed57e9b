/* Reads a bench file. No device is opened. */
#include "support.h"

#include "run/config/bench_file.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct error error = {0};
    g_autoptr(Source) source = fuzz_source(data, size);
    g_autoptr(Bench) bench = bench_read(source, NULL, &error);
    if (!bench)
        fuzz_check_refusal(&error);
    return 0;
}
