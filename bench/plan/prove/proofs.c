#include "plan/prove/proofs.h"

#include "base/parallel.h"
#include "base/stop.h"
#include "plan/prove/exhaustion.h"
#include "plan/prove/invariants.h"
#include "plan/prove/miter.h"

/* A solver's answers depend on its earlier questions, so the shares are alike on any machine. */
enum {
    SHARES = 2,
    LARGEST_PROGRAM = 60000, /* instructions */
    MOST_GROWTH = 2,         /* of a formula, before it is made afresh */
};

struct share {
    struct induction *induction;
    size_t first_size;
    struct batch *batch;
    uint64_t work;
};

struct proofs {
    struct hypothesis hypothesis; /* with no passes until it is first needed */
    bool has_formulas;
    struct share shares[SHARES];
    uint64_t work;
};

struct attempt {
    struct proofs *proofs;
    const GArray *faults;
    const GArray *untried;
    enum proof_effort effort;
    uint8_t *efforts;
};

struct proofs *proofs_new(const struct layout *layout, bool single_changes)
{
    struct proofs *proofs = g_new0(struct proofs, 1);
    proofs->hypothesis = (struct hypothesis){layout, single_changes, 0,
                                             g_array_new(FALSE, FALSE, sizeof(struct invariant))};
    proofs->has_formulas =
        layout->program->instructions->len <= LARGEST_PROGRAM && symbolic_can_run(layout->program);
    return proofs;
}

void proofs_free(struct proofs *proofs)
{
    if (!proofs)
        return;
    for (size_t i = 0; i < SHARES; i++) {
        induction_free(proofs->shares[i].induction);
        batch_free(proofs->shares[i].batch);
    }
    g_array_unref(proofs->hypothesis.invariants);
    g_free(proofs);
}

void proofs_learn(struct proofs *proofs, const struct trace *trace)
{
    if (proofs->has_formulas)
        proofs->work += invariants_find(&proofs->hypothesis, trace);
    for (size_t i = 0; i < SHARES; i++)
        g_clear_pointer(&proofs->shares[i].induction, induction_free);
}

static uint8_t *effort_for(const struct attempt *attempt, const struct fault *fault)
{
    return &attempt->efforts[fault - &g_array_index(attempt->faults, struct fault, 0)];
}

/* Takes the members that it proves out of the family. */
static void prove_by_induction(const struct attempt *attempt, struct share *share,
                               struct family *family, enum claim claim)
{
    const struct proofs *proofs = attempt->proofs;
    bool is_proved[LARGEST_FAMILY] = {false};
    if (!proofs->has_formulas || proofs->hypothesis.passes == 0 || family->count == 0)
        return;
    if (!share->induction) {
        share->induction = induction_new(&proofs->hypothesis);
        induction_require(share->induction, proofs->hypothesis.invariants);
        share->first_size = circuit_size(share->induction->bench.circuit);
    }
    struct circuit *circuit = share->induction->bench.circuit;
    miter_prove(share->induction, family, claim, is_proved);
    share->work += circuit_take_work(circuit);
    if (circuit_size(circuit) > MOST_GROWTH * share->first_size)
        g_clear_pointer(&share->induction, induction_free);
    size_t count = family->count;
    family->count = 0;
    for (size_t i = 0; i < count; i++) {
        if (is_proved[i])
            *effort_for(attempt, family->members[i]) = PROOF_FOUND;
        else
            family->members[family->count++] = family->members[i];
    }
}

static bool prove_by_exhaustion(const struct proofs *proofs, struct share *share,
                                const struct fault *fault)
{
    if (!share->batch)
        share->batch = batch_new(proofs->hypothesis.layout);
    share->batch->work = 0;
    bool is_proved = exhaustion_proves(share->batch, fault, proofs->hypothesis.single_changes);
    share->work += share->batch->work;
    return is_proved;
}

static void try_family(const struct attempt *attempt, struct share *share, struct family *family)
{
    enum claim weakest =
        attempt->effort == PROOF_THOROUGH ? ALIKE_BUT_FOR_THE_RUNG : ALIKE_IN_EVERY_PASS;
    for (enum claim claim = ALIKE_IN_EVERY_PASS; claim <= weakest; claim++)
        prove_by_induction(attempt, share, family, claim);
    for (size_t i = 0; i < family->count; i++) {
        bool is_proved = attempt->effort == PROOF_THOROUGH &&
                         prove_by_exhaustion(attempt->proofs, share, family->members[i]);
        *effort_for(attempt, family->members[i]) =
            (uint8_t)(is_proved ? PROOF_FOUND : attempt->effort);
    }
}

static void try_share(void *context, size_t job, size_t worker G_GNUC_UNUSED)
{
    const struct attempt *attempt = context;
    const struct program *program = attempt->proofs->hypothesis.layout->program;
    for (size_t i = 0, families = 0; i < attempt->untried->len && !stop_requested(); families++) {
        struct family family = {0};
        while (i < attempt->untried->len &&
               family_admit(&family, program,
                            &g_array_index(attempt->faults, struct fault,
                                           g_array_index(attempt->untried, uint32_t, i))))
            i++;
        if (families % SHARES == job)
            try_family(attempt, &attempt->proofs->shares[job], &family);
    }
}

void proofs_try(struct proofs *proofs, const GArray *faults, GArray *listed,
                enum proof_effort effort, uint8_t *efforts)
{
    g_autoptr(GArray) untried = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    for (size_t i = 0; i < listed->len; i++) {
        if (efforts[g_array_index(listed, uint32_t, i)] < effort)
            g_array_append_val(untried, g_array_index(listed, uint32_t, i));
    }
    parallel_run(MIN(untried->len, SHARES), try_share,
                 &(struct attempt){proofs, faults, untried, effort, efforts});
    guint kept = 0;
    for (size_t i = 0; i < listed->len; i++) {
        if (efforts[g_array_index(listed, uint32_t, i)] != PROOF_FOUND)
            g_array_index(listed, uint32_t, kept++) = g_array_index(listed, uint32_t, i);
    }
    g_array_set_size(listed, kept);
}

uint64_t proofs_work(const struct proofs *proofs)
{
    uint64_t work = proofs->work;
    for (size_t i = 0; i < SHARES; i++)
        work += proofs->shares[i].work;
    return work;
}
