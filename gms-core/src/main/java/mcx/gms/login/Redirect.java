package mcx.gms.login;

import com.nimbusds.oauth2.sdk.util.URLUtils;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import mcx.gms.config.LoginSettings;
import mcx.gms.server.Refusal;

/**
 * The way back to a client (RFC 6749 4.1.2). Nimbus's responses would trim the state, which must return as it came.
 *
 * @param uri one of the listed redirect URIs
 */
record Redirect(String uri, Optional<String> state) {

    private static final int MAX_STATE = 2048;

    private static final Pattern LOOPBACK_PORT =
            Pattern.compile("^(http://(?:127\\.0\\.0\\.1|\\[::1])):\\d{1,5}(?=[/?]|\\z)");

    static Redirect of(Parameters parameters, LoginSettings settings) {
        String uri =
                parameters.get("redirect_uri").orElseThrow(() -> Refusal.malformed("The request has no redirect_uri"));
        if (settings.redirectUris().stream().map(Redirect::comparable).noneMatch(comparable(uri)::equals)) {
            throw Refusal.malformed("The redirect_uri " + Refusal.quote(uri) + " is not in gms.login.redirect-uris");
        }
        return new Redirect(uri, parameters.line("state", MAX_STATE));
    }

    /** An app that listens on the loopback address takes whichever port is free (RFC 8252 7.3). */
    private static String comparable(String uri) {
        return LOOPBACK_PORT.matcher(uri).replaceFirst("$1");
    }

    URI with(Map<String, List<String>> answer) {
        Map<String, List<String>> query = new TreeMap<>(answer);
        state.ifPresent(text -> query.put("state", List.of(text)));
        return URI.create(uri + (uri.contains("?") ? "&" : "?") + URLUtils.serializeParameters(query));
    }
}
