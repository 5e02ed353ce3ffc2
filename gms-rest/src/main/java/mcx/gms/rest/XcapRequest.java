package mcx.gms.rest;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.ws.rs.NotSupportedException;
import jakarta.ws.rs.ServerErrorException;
import jakarta.ws.rs.core.Response;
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
import mcx.gms.auth.Scope;
import mcx.gms.coding.ContentCodings;
import mcx.gms.config.Settings;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;
import mcx.gms.xcap.Body;
import mcx.gms.xcap.Preconditions;
import mcx.gms.xcap.Usages;
import mcx.gms.xcap.XcapUri;

/** An HTTP request, read as what the use cases need. */
record XcapRequest(HttpServletRequest http, Settings settings) {
    private static final Pattern BEARER = Pattern.compile("(?i)Bearer(?:\\s+(.*))?");
    private static final Pattern RAW_BYTE = Pattern.compile("[\\x80-\\xFF]");
    private static final Pattern CONTROL = Pattern.compile("[\\p{Cntrl}&&[^\t]]");
    private static final Integer URI_NAME = 6;

    XcapRequest {
        http = RawUriFilter.original(http);
    }

    String method() {
        return http.getMethod();
    }

    Optional<String> token() {
        return header("Authorization")
                .map(BEARER::matcher)
                .filter(Matcher::matches)
                .map(bearer -> Objects.requireNonNullElse(bearer.group(1), "").strip());
    }

    /** The rest of a URI that starts with the path. */
    String below(String path) {
        return target().substring(path.length());
    }

    /** As it was sent, without the query. */
    String path() {
        return http.getRequestURI();
    }

    private String target() {
        return http.getQueryString() == null ? path() : path() + "?" + http.getQueryString();
    }

    /** TS 24.109 puts the identity in quotes. */
    Optional<String> asserted() {
        return header("X-3GPP-Asserted-Identity").map(value -> value.replaceAll("^[\"<]|[\">]$", ""));
    }

    /** Without an asserted identity, that is whoever has proved itself. */
    McpttId sender(Authenticator authenticator, Optional<String> asserted) {
        return authenticator.httpSender(
                token(), certifiedIdentities(), asserted, method().equals("GET") || method().equals("HEAD"));
    }

    /** Whoever has proved itself for reading configuration documents. Nobody reads those in another's name. */
    McpttId configurationReader(Authenticator authenticator) {
        return authenticator
                .proven(token(), certifiedIdentities(), Scope.CONFIGURATION_MANAGEMENT)
                .orElseThrow(() -> Refusal.forbidden("The request has no access token"));
    }

    boolean isForConfiguration(Usages usages) {
        String root = settings.xcap().root().getRawPath();
        return path().startsWith(root)
                && usages.generatedAt(belowRoot(path(), root)).isPresent();
    }

    XcapUri uri() {
        String raw = target();
        String root = settings.xcap().root().getRawPath();
        settings.limits().checkUri(raw);
        if (!raw.startsWith(root)) {
            throw Refusal.notFound("The XCAP root is " + root);
        }
        // Undertow gives each byte that a client left unencoded as one character.
        return XcapUri.parse(RAW_BYTE.matcher(belowRoot(raw, root))
                .replaceAll(found -> "%" + Integer.toHexString(found.group().charAt(0))));
    }

    /** Some clients put a slash after the root although it ends in one. */
    private static String belowRoot(String raw, String root) {
        return raw.substring(raw.startsWith("/", root.length()) ? root.length() + 1 : root.length());
    }

    Preconditions preconditions() {
        return new Preconditions(header("If-Match"), header("If-None-Match"));
    }

    Body body() {
        return new Body(header("Content-Type").orElse(""), this::content);
    }

    /** The body without its codings. It is unpacked only here, so a sender who is refused before costs nothing. */
    byte[] content() {
        header("Transfer-Encoding")
                .filter(value -> !value.matches("(?i)chunked|identity"))
                .ifPresent(value -> {
                    throw new ServerErrorException(
                            "The only transfer coding is chunked, not " + Refusal.quote(value),
                            Response.Status.NOT_IMPLEMENTED);
                });
        if (header("Content-Range").isPresent()) {
            throw Refusal.malformed("A body is sent whole, without a Content-Range");
        }
        ContentCodings codings = ContentCodings.of(Collections.list(http.getHeaders("Content-Encoding")));
        codings.unsupported().ifPresent(cause -> {
            throw new NotSupportedException(
                    cause,
                    Response.status(Response.Status.UNSUPPORTED_MEDIA_TYPE)
                            .header("Accept-Encoding", ContentCodings.ACCEPTED)
                            .build());
        });
        BodyTransfer transfer = BodyTransfer.current();
        return codings.isIdentity()
                ? transfer.body()
                : transfer.unpacked(codings, settings.limits().documentBytes());
    }

    /** The URIs among the subject alternative names of the client certificate, which TLS has verified. A token goes before them. */
    private List<McpttId> certifiedIdentities() {
        if (!(http.getAttribute("jakarta.servlet.request.X509Certificate") instanceof X509Certificate[] chain)
                || token().isPresent()) {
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

    /** For a partner, whose HTTP client would refuse a control character. */
    Optional<String> headerToPassOn(String name) {
        Optional<String> value = header(name);
        if (value.filter(CONTROL.asPredicate()).isPresent()) {
            throw Refusal.malformed("The header " + name + " holds a control character");
        }
        return value;
    }

    private Optional<String> header(String name) {
        return Collections.list(http.getHeaders(name)).stream().reduce((first, second) -> first + "," + second);
    }
}
