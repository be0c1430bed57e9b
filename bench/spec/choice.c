#include "spec/choice.h"

void spec_choice_clear(struct spec_choice *choice)
{
    g_clear_pointer(&choice->pou, g_free);
    g_clear_pointer(&choice->inputs, g_free);
    g_clear_pointer(&choice->outputs, g_free);
    g_clear_pointer(&choice->dialect, g_free);
}

bool spec_choice_is_made(const struct spec_choice *choice)
{
    return choice->pou || choice->inputs || choice->outputs || choice->dialect;
}
