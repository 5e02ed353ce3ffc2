package mcx.gms.deploy.check;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static mcx.gms.deploy.check.Steps.expect;
import static mcx.gms.deploy.check.Steps.require;

import com.nimbusds.jose.util.JSONObjectUtils;
import com.nimbusds.oauth2.sdk.pkce.CodeChallenge;
import com.nimbusds.oauth2.sdk.pkce.CodeChallengeMethod;
import com.nimbusds.oauth2.sdk.pkce.CodeVerifier;
import com.nimbusds.oauth2.sdk.util.URLUtils;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpResponse;
import java.text.ParseException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import mcx.gms.auth.AccessToken;
import mcx.gms.auth.Scope;
import mcx.gms.deploy.Failure;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Tokens;
import mcx.gms.xml.XmlText;

/** One login by OpenID Connect's code flow with PKCE (TS 33.180 B.4), in which the radio fills in the form itself. */
final class TrialLogin {
    private static final String CLIENT = "gms-check";
    private static final String FORM_TYPE = "application/x-www-form-urlencoded";
    private static final Pattern ACTION = Pattern.compile("<form [^>]*action=\"([^\"]*)\"");
    private static final Pattern ALERT = Pattern.compile("role=\"alert\">([^<]*)<");

    private final InitialConfiguration initial;
    private final XcapProbe http;
    private final String redirectUri;
    private final CodeVerifier verifier = new CodeVerifier();
    private final String state = Tokens.next();

    TrialLogin(CheckedServer server, InitialConfiguration initial) {
        this.initial = initial;
        this.http = XcapProbe.anonymous(server.origin());
        this.redirectUri = server.settings().login().redirectUris().stream()
                .findFirst()
                .orElseThrow(() -> new Failure("gms.login.redirect-uris is empty"));
    }

    String accessToken(McpttId user, String password) {
        String token = redeem(signIn(formAction(), user, password));
        McpttId holder = AccessToken.parse(token).holder();
        require(holder.equals(user), "The access token is for " + holder + ", not for " + user);
        return token;
    }

    private URI formAction() {
        URI endpoint = initial.authorisationEndpoint();
        String query = form(Map.of(
                "response_type",
                "code",
                "client_id",
                CLIENT,
                "scope",
                Stream.of(Scope.values()).map(Scope::standardName).collect(joining(" ", "openid ", "")),
                "redirect_uri",
                redirectUri,
                "state",
                state,
                "acr_values",
                "3gpp:acr:password",
                "code_challenge",
                CodeChallenge.compute(CodeChallengeMethod.S256, verifier).getValue(),
                "code_challenge_method",
                "S256"));
        String page = expectPage(http.send("GET", endpoint.getRawPath() + "?" + query), 200)
                .body();
        return endpoint.resolve(
                CheckedServer.url(find(ACTION, page).orElseThrow(() -> new Failure("The login page has no form"))));
    }

    /** Returns the code. */
    private String signIn(URI action, McpttId user, String password) {
        String location = expectPage(post(action, Map.of("username", user.uri(), "password", password)), 302)
                .headers()
                .firstValue("Location")
                .orElse("");
        require(location.startsWith(redirectUri), "The login does not send the user back to " + redirectUri);
        Map<String, List<String>> query =
                URLUtils.parseParameters(CheckedServer.url(location).getRawQuery());
        require(List.of(state).equals(query.get("state")), "The login does not give the state back");
        return query.getOrDefault("code", List.of()).stream()
                .findFirst()
                .orElseThrow(() -> new Failure("The login gives no code: " + query));
    }

    private String redeem(String code) {
        HttpResponse<String> response = post(
                initial.tokenEndpoint(),
                Map.of(
                        "grant_type", "authorization_code",
                        "code", code,
                        "client_id", CLIENT,
                        "redirect_uri", redirectUri,
                        "code_verifier", verifier.getValue()));
        try {
            if (JSONObjectUtils.parse(expect(response, 200).body()).get("access_token") instanceof String token) {
                return token;
            }
            throw new Failure("The token endpoint gives no access_token");
        } catch (ParseException e) {
            throw new Failure("The token endpoint's answer is not JSON");
        }
    }

    private HttpResponse<String> post(URI url, Map<String, String> fields) {
        String query = url.getRawQuery() == null ? "" : "?" + url.getRawQuery();
        return http.send("POST", url.getRawPath() + query, FORM_TYPE, form(fields));
    }

    /** A page that refuses has its cause in one line, and so may a redirect. */
    private static HttpResponse<String> expectPage(HttpResponse<String> response, int status) {
        if (response.statusCode() != status) {
            throw new Failure("The login's status is " + response.statusCode() + ", not " + status + ": "
                    + find(ALERT, response.body())
                            .or(() -> response.headers().firstValue("Location"))
                            .orElse(response.body()));
        }
        return response;
    }

    private static Optional<String> find(Pattern pattern, String page) {
        return pattern.matcher(page)
                .results()
                .findFirst()
                .flatMap(found -> XmlText.unquote('"' + found.group(1) + '"'));
    }

    private static String form(Map<String, String> fields) {
        return fields.entrySet().stream()
                .map(field -> field.getKey() + "=" + URLEncoder.encode(field.getValue(), UTF_8))
                .collect(joining("&"));
    }
}
