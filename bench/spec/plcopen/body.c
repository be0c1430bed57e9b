#include "spec/plcopen/body.h"

#include "spec/plcopen/chart.h"
#include "spec/plcopen/network.h"
#include "spec/st/unit.h"

struct drawn_body {
    struct drawing drawing;
    const xmlNode *language;
    size_t size;
};

const xmlNode *body_language(const xmlNode *body)
{
    const xmlNode *child = xml_child(body, NULL);
    while (xml_is(child, "documentation") || xml_is(child, "addData"))
        child = xml_next(child, NULL);
    return child;
}

static void run(const struct frame *frame, const struct drawing *drawing)
{
    const struct drawn_body *body = (const struct drawn_body *)drawing;
    if (!frame_spend(frame, body->size, xml_place(body->language)))
        return;
    if (xml_is(body->language, "SFC"))
        drawn_chart_compile(frame, body->language);
    else
        network_compile(frame, body->language);
}

static bool is_stateless(const struct drawing *drawing)
{
    return network_is_stateless(((const struct drawn_body *)drawing)->language);
}

struct body body_refusal(struct pool *pool, const xmlNode *where, const char *problem)
{
    struct error error;
    error_format_at(&error, xml_place(where), "%s", problem);
    return (struct body){.refusal = pool_text(pool, "%s", error.message)};
}

struct body body_read(struct pool *pool, const xmlNode *owner, const xmlNode *body)
{
    const xmlNode *language = body_language(body);
    if (!language)
        return body_refusal(
            pool, owner,
            pool_text(pool, "the <%s> has no body; export it with its code", xml_name(owner)));
    /* CODESYS leaves an empty <ST> in the place of a CFC body. */
    if (xml_find(xml_child(body, "addData"), "CFC"))
        return body_refusal(pool, body, "CFC is not supported; redraw it as FBD, LD or SFC");
    if (xml_next(body, "body"))
        return body_refusal(pool, body, "several worksheets are not supported; redraw it as one");
    if (xml_is(language, "ST")) {
        g_autofree char *text = xml_text(language);
        return parse_body(pool, text, xml_place(language));
    }
    if (!xml_is(language, "FBD") && !xml_is(language, "LD") &&
        !(xml_is(language, "SFC") && xml_is(owner, "pou")))
        return body_refusal(pool, language,
                            pool_text(pool, "<%s> is not supported here; write it in ST, FBD or LD",
                                      xml_name(language)));
    struct drawn_body *drawn = pool_make(pool, struct drawn_body);
    *drawn = (struct drawn_body){{run, is_stateless, NULL}, language, xml_size(language)};
    return (struct body){.drawing = &drawn->drawing};
}
