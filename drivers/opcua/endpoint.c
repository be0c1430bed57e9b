#include "drivers/opcua/endpoint.h"

#include "base/texts.h"

static UA_MessageSecurityMode mode_of(enum opcua_security security)
{
    static const UA_MessageSecurityMode MODES[] = {
        [SECURITY_NONE] = UA_MESSAGESECURITYMODE_NONE,
        [SECURITY_SIGN] = UA_MESSAGESECURITYMODE_SIGN,
        [SECURITY_ENCRYPT] = UA_MESSAGESECURITYMODE_SIGNANDENCRYPT,
    };
    return MODES[security];
}

/* Higher is stronger. It is 0 for no security, and -1 for a policy that is withdrawn or unknown. */
static int strength_of(UA_String policy)
{
    static const char *const POLICIES[] = {
        POLICY_PREFIX "None",
        POLICY_PREFIX "Aes128_Sha256_RsaOaep",
        POLICY_PREFIX "Basic256Sha256",
        POLICY_PREFIX "Aes256_Sha256_RsaPss",
    };
    int strength = G_N_ELEMENTS(POLICIES) - 1;
    for (; strength >= 0; strength--) {
        UA_String known = opcua_string(POLICIES[strength]);
        if (UA_String_equal(&policy, &known))
            break;
    }
    return strength;
}

static bool has_security(const UA_EndpointDescription *endpoint, enum opcua_security security)
{
    int strength = strength_of(endpoint->securityPolicyUri);
    return endpoint->securityMode == mode_of(security) &&
           (security == SECURITY_NONE ? strength == 0 : strength > 0);
}

static bool suits_login(const UA_EndpointDescription *endpoint, const UA_UserTokenPolicy *login,
                        const struct opcua_settings *settings)
{
    if (!settings->user)
        return login->tokenType == UA_USERTOKENTYPE_ANONYMOUS;
    int strength = strength_of(login->securityPolicyUri.length > 0 ? login->securityPolicyUri
                                                                   : endpoint->securityPolicyUri);
    return login->tokenType == UA_USERTOKENTYPE_USERNAME &&
           (settings->security == SECURITY_ENCRYPT ? strength >= 0 : strength > 0);
}

static UA_UserTokenPolicy *find_login(const UA_EndpointDescription *endpoint,
                                      const struct opcua_settings *settings)
{
    for (size_t i = 0; i < endpoint->userIdentityTokensSize; i++) {
        if (suits_login(endpoint, &endpoint->userIdentityTokens[i], settings))
            return &endpoint->userIdentityTokens[i];
    }
    return NULL;
}

static void keep_only(UA_EndpointDescription *endpoint, UA_UserTokenPolicy *login)
{
    UA_UserTokenPolicy kept = *login;
    UA_UserTokenPolicy_init(login);
    for (size_t i = 0; i < endpoint->userIdentityTokensSize; i++)
        UA_UserTokenPolicy_clear(&endpoint->userIdentityTokens[i]);
    endpoint->userIdentityTokens[0] = kept;
    endpoint->userIdentityTokensSize = 1;
}

static bool offers(const UA_GetEndpointsResponse *offered, enum opcua_security security)
{
    for (size_t i = 0; i < offered->endpointsSize; i++) {
        if (has_security(&offered->endpoints[i], security))
            return true;
    }
    return false;
}

static bool refuse(const UA_GetEndpointsResponse *offered, const struct opcua_settings *settings,
                   struct error *error)
{
    g_autoptr(GPtrArray) others = texts_new();
    if (offers(offered, settings->security))
        return error_set(error, ERROR_BENCH, "%s",
                         settings->user
                             ? "the server takes no login that keeps a password secret; try "
                               "'security: encrypt', or turn on its user management"
                             : "the server takes no anonymous login; give 'user' and "
                               "'password_file', with 'security: encrypt'");
    for (enum opcua_security security = SECURITY_NONE; SECURITY_NAMES[security]; security++) {
        if (offers(offered, security))
            texts_add(others, "'security: %s'", SECURITY_NAMES[security]);
    }
    g_autofree char *choice = texts_join(others, " or ");
    return error_set(error, ERROR_BENCH, "the server does not offer 'security: %s'; %s%s",
                     SECURITY_NAMES[settings->security],
                     others->len > 0 ? "write " : "turn on its policy Basic256Sha256", choice);
}

UA_EndpointDescription *endpoint_choose(UA_GetEndpointsResponse *offered,
                                        const struct opcua_settings *settings, struct error *error)
{
    UA_EndpointDescription *best = NULL;
    for (size_t i = 0; i < offered->endpointsSize; i++) {
        UA_EndpointDescription *endpoint = &offered->endpoints[i];
        if (has_security(endpoint, settings->security) && find_login(endpoint, settings) &&
            (!best ||
             strength_of(endpoint->securityPolicyUri) > strength_of(best->securityPolicyUri)))
            best = endpoint;
    }
    if (best)
        keep_only(best, find_login(best, settings));
    else
        refuse(offered, settings, error);
    return best;
}
