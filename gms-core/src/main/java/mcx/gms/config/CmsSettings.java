package mcx.gms.config;

import java.net.URI;
import java.util.List;
import java.util.Optional;

/**
 * The server's part as a configuration management server (TS 24.484).
 *
 * @param enabled whether it serves the configuration documents
 * @param authorisationEndpoint where radios log in, if not at the trial login
 * @param tokenEndpoint where they get their tokens, if not from the trial login
 * @param plmn the home network's MCC and MNC
 * @param accessPoint the name of the APN or DNN over which radios reach the service
 * @param callRights those of {@link #CALL_RIGHTS} that every user has
 */
public record CmsSettings(
        boolean enabled,
        Optional<URI> authorisationEndpoint,
        Optional<URI> tokenEndpoint,
        String plmn,
        String accessPoint,
        List<String> callRights) {
    /** The rights of a profile that concern calls which the carrier's MCPTT server carries. A profile always states each. */
    public static final List<String> CALL_RIGHTS = List.of(
            "allow-private-call",
            "allow-manual-commencement",
            "allow-automatic-commencement",
            "allow-emergency-group-call",
            "allow-emergency-private-call",
            "allow-cancel-group-emergency",
            "allow-cancel-private-emergency-call",
            "allow-imminent-peril-call",
            "allow-cancel-imminent-peril",
            "allow-activate-emergency-alert",
            "allow-cancel-emergency-alert",
            "allow-private-call-to-any-user",
            "allow-private-call-participation");

    /** @param needsEndpoints whether there is no trial login for radios to fall back on */
    static CmsSettings read(SettingsReader reader, boolean demo, boolean needsEndpoints) {
        boolean enabled = reader.flag("gms.cms.enabled", demo);
        Optional<URI> authorisation = reader.optional("gms.cms.idms-auth-endpoint", SettingsReader::httpUrl);
        Optional<URI> token = reader.optional("gms.cms.idms-token-endpoint", SettingsReader::httpUrl);
        if (authorisation.isPresent() != token.isPresent()) {
            reader.fault(
                    "gms.cms.idms-token-endpoint", "set it together with gms.cms.idms-auth-endpoint, or set neither");
        } else if (enabled && !demo && needsEndpoints && token.isEmpty()) {
            reader.fault(
                    "gms.cms.idms-auth-endpoint",
                    "with gms.auth.jwks-url, radios need it and gms.cms.idms-token-endpoint to log in");
        }
        return new CmsSettings(
                enabled,
                authorisation,
                token,
                reader.value("gms.cms.plmn", "00101", text -> {
                    SettingsReader.require(
                            text.matches("\\d{5,6}"), text, "an MCC and an MNC, five or six digits in all");
                    return text;
                }),
                reader.value("gms.cms.access-point", "mcptt", text -> {
                    SettingsReader.require(text.matches("[A-Za-z0-9.-]{1,100}"), text, "the name of an APN or a DNN");
                    return text;
                }),
                reader.list("gms.cms.call-rights", "", text -> {
                    SettingsReader.require(
                            CALL_RIGHTS.contains(text), text, "one of " + String.join(", ", CALL_RIGHTS));
                    return text;
                }));
    }
}
