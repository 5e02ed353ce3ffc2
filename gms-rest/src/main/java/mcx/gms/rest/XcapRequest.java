package mcx.gms.rest;

import jakarta.servlet.http.HttpServletRequest;
import java.security.cert.CertificateParsingException;
import java.security.cert.X509Certificate;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import mcx.gms.auth.Authenticator;
import mcx.gms.config.Settings;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;
import mcx.gms.xcap.Body;
import mcx.gms.xcap.Preconditions;
import mcx.gms.xcap.XcapUri;

/** An HTTP request, read as what the use cases need. */
record XcapRequest(HttpServletRequest http, Settings settings) {
    private static final Pattern BEARER = Pattern.compile("(?i)Bearer(?:\\s+(.*))?");
    private static final Pattern RAW_BYTE = Pattern.compile("[\\x80-\\xFF]");
    private static final Integer URI_NAME = 6;

    Optional<String> token() {
        return header("Authorization")
                .map(BEARER::matcher)
                .filter(Matcher::matches)
                .map(bearer -> Objects.requireNonNullElse(bearer.group(1), "").strip());
    }

    /** The rest of a URI that starts with the path. */
    String below(String path) {
        return ((String) http.getAttribute(RawUriFilter.RAW_URI)).substring(path.length());
    }

    /** As it was sent, without the query. */
    String path() {
        return ((String) http.getAttribute(RawUriFilter.RAW_URI)).split("\\?", 2)[0];
    }

    /** TS 24.109 puts the identity in quotes. */
    Optional<String> asserted() {
        return header("X-3GPP-Asserted-Identity").map(value -> value.replaceAll("^[\"<]|[\">]$", ""));
    }

    /** Without an asserted identity, that is whoever has proved itself. */
    McpttId sender(Authenticator authenticator, Optional<String> asserted) {
        Optional<String> token = token();
        return authenticator.httpSender(
                token,
                token.isEmpty() ? certifiedIdentities() : List.of(),
                asserted,
                http.getMethod().equals("GET"));
    }

    XcapUri uri() {
        String raw = (String) http.getAttribute(RawUriFilter.RAW_URI);
        String root = settings.xcap().root().getRawPath();
        settings.limits().checkUri(raw);
        if (!raw.startsWith(root)) {
            throw Refusal.notFound("The XCAP root is " + root);
        }
        // Undertow gives each byte that a client left unencoded as one character.
        return XcapUri.parse(RAW_BYTE.matcher(raw.substring(root.length()))
                .replaceAll(found -> "%" + Integer.toHexString(found.group().charAt(0))));
    }

    Preconditions preconditions() {
        return new Preconditions(header("If-Match"), header("If-None-Match"));
    }

    Body body() {
        return new Body(header("Content-Type").orElse(""), BodyTransfer.current()::body);
    }

    /** The URIs among the subject alternative names of the client certificate, which TLS has verified. */
    private List<McpttId> certifiedIdentities() {
        if (!(http.getAttribute("jakarta.servlet.request.X509Certificate") instanceof X509Certificate[] chain)) {
            return List.of();
        }
        try {
            return Stream.ofNullable(chain[0].getSubjectAlternativeNames())
                    .flatMap(Collection::stream)
                    .filter(name -> URI_NAME.equals(name.get(0)))
                    .flatMap(name -> McpttId.tryParse(name.get(1).toString()).stream())
                    .toList();
        } catch (CertificateParsingException e) {
            throw Refusal.forbidden("The names in the client certificate cannot be read");
        }
    }

    Optional<String> header(String name) {
        return Collections.list(http.getHeaders(name)).stream().reduce((first, second) -> first + "," + second);
    }
}
