package mcx.gms.rest;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import mcx.gms.config.LoginSettings;
import mcx.gms.login.AuthorizationEndpoint;
import mcx.gms.login.Endpoint;
import mcx.gms.login.Parameters;
import mcx.gms.operator.Password;
import mcx.gms.server.Refusal;

/** An HTTP request, read as what the trial login needs. */
record LoginRequest(XcapRequest request) {

    private static final String FORM = "application/x-www-form-urlencoded";
    private static final Pattern HOST = Pattern.compile("(?:\\[[\\p{XDigit}:.]{2,45}]|[\\w.-]{1,253})(?::(\\d{1,5}))?");
    private static final List<String> OF_PROXIES =
            List.of("Forwarded", "X-Forwarded-For", "X-Forwarded-Proto", "X-Forwarded-Host");

    String method() {
        return request.method();
    }

    Endpoint endpoint() {
        return Endpoint.at(request.path())
                .orElseThrow(
                        () -> Refusal.notFound("The login's endpoints are listed at " + Endpoint.DISCOVERY.path()));
    }

    /**
     * A client expects the issuer to be the URL at which it has found the login (OpenID Connect Discovery 4.3). That is the
     * origin of the XCAP root, unless the client has come straight to this node by another name or port, as for HTTPS.
     */
    URI issuer() {
        URI root = request.settings().xcap().root();
        return header("Host")
                .filter(host -> !host.equalsIgnoreCase(root.getRawAuthority()) && isThisListener(host))
                .flatMap(this::issuerAt)
                .orElse(root.resolve(LoginSettings.PATH));
    }

    private boolean isThisListener(String host) {
        Matcher parts = HOST.matcher(host);
        String usualPort = request.http().isSecure() ? "443" : "80";
        return parts.matches()
                && Integer.parseInt(Objects.requireNonNullElse(parts.group(1), usualPort))
                        == request.http().getLocalPort()
                && OF_PROXIES.stream().allMatch(name -> header(name).isEmpty());
    }

    private Optional<URI> issuerAt(String host) {
        try {
            return Optional.of(
                    new URI((request.http().isSecure() ? "https://" : "http://") + host + LoginSettings.PATH));
        } catch (URISyntaxException noHost) {
            return Optional.empty();
        }
    }

    Optional<String> authorization() {
        return header("Authorization");
    }

    Parameters form() {
        return Parameters.parse(body());
    }

    /** OpenID Connect Core 3.1.2.1 lets a client post its request. */
    Parameters queryAndForm() {
        return Parameters.parse(Objects.requireNonNullElse(request.http().getQueryString(), "") + "&" + body());
    }

    /** Only from the body, since proxies log a query. */
    Optional<AuthorizationEndpoint.Attempt> attempt() {
        Parameters form = form();
        Optional<String> name = form.get("username");
        Optional<String> password = form.get("password");
        return name.or(() -> password)
                .map(any -> new AuthorizationEndpoint.Attempt(
                        name.orElse(""),
                        new Password(password.orElse("")),
                        request.http().getRemoteAddr()));
    }

    private String body() {
        if (!method().equals("POST")) {
            return "";
        }
        String type = header("Content-Type").orElse(FORM).split(";", 2)[0].strip();
        if (!type.equalsIgnoreCase(FORM)) {
            throw Refusal.malformed("The body must be " + FORM + ", not " + Refusal.quote(type));
        }
        // Anybody may send here, so nothing is unpacked.
        if (header("Content-Encoding")
                .filter(coding -> !coding.equalsIgnoreCase("identity"))
                .isPresent()) {
            throw Refusal.malformed("A form is sent without a Content-Encoding");
        }
        return new String(request.content(), UTF_8);
    }

    private Optional<String> header(String name) {
        return Optional.ofNullable(request.http().getHeader(name));
    }
}
