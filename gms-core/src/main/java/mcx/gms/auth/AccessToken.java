package mcx.gms.auth;

import static java.util.stream.Collectors.toSet;

import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import java.text.ParseException;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;

/** What an access token says, in the spellings of the common identity servers. {@link AccessTokens} decides whether it is true. */
public record AccessToken(SignedJWT jwt, JWTClaimsSet claims) {
    private static final int MAX_LENGTH = 16_384;
    private static final List<String> IDENTITY_CLAIMS = List.of("mcptt_id", "mcvideo_id", "mcdata_id");

    /** RFC 7515 4.1.9, RFC 9068 2.1. */
    private static final Pattern TYPE = Pattern.compile("(?i)(application/)?(at\\+)?jwt");

    /** Where identity servers say what a token is for. */
    private static final List<String> PURPOSE_CLAIMS = List.of("typ", "type", "token_use", "token_type", "tokenName");

    /** Refuses what is no signed JWT, and what was issued for another purpose. */
    public static AccessToken parse(String text) {
        if (text.length() > MAX_LENGTH) {
            throw invalid("is longer than " + MAX_LENGTH + " characters");
        }
        SignedJWT jwt = signed(text);
        try {
            AccessToken token = new AccessToken(jwt, jwt.getJWTClaimsSet());
            token.checkPurpose();
            checkHeader(jwt.getHeader());
            return token;
        } catch (ParseException e) {
            throw invalid("has malformed claims");
        }
    }

    private static SignedJWT signed(String text) {
        try {
            return SignedJWT.parse(text);
        } catch (ParseException | RuntimeException e) {
            // Nimbus has no exception of its own for some headers, such as null.
            boolean encrypted = text.chars().filter(c -> c == '.').count() == 4;
            throw invalid("is not a signed JWT" + (encrypted ? ": it is encrypted" : ""));
        }
    }

    /** The other tokens may have the same key, user and scopes. Only an ID token can hold the hash of an access token. */
    private void checkPurpose() {
        if (isFor("id") || claims.getClaim("at_hash") != null) {
            throw invalid("is an ID token");
        }
        if (isFor("refresh|offline")) {
            throw invalid("is a refresh token");
        }
    }

    private boolean isFor(String purposes) {
        return PURPOSE_CLAIMS.stream()
                .anyMatch(name -> claims.getClaim(name) instanceof String purpose
                        && purpose.matches("(?i)(" + purposes + ")([_-]?token)?"));
    }

    private static void checkHeader(JWSHeader header) {
        JOSEObjectType type = header.getType();
        if (type != null && !TYPE.matcher(type.getType()).matches()) {
            throw invalid("has the type " + shown(type.getType()) + ", and not JWT or at+jwt");
        }
        if (!JWSAlgorithm.Family.SIGNATURE.contains(header.getAlgorithm())) {
            throw invalid("is signed with " + shown(header.getAlgorithm().getName())
                    + ", and not with an RSA, EC or Edwards key");
        }
        if (header.getCriticalParams() != null && !header.getCriticalParams().isEmpty()) {
            throw invalid("has a critical header that this server does not know");
        }
    }

    /** The user or the server that it names. */
    public McpttId holder() {
        String name = IDENTITY_CLAIMS.stream()
                .filter(claim -> !values(claim).isEmpty())
                .findFirst()
                .orElseThrow(() -> invalid("has no mcptt_id"));
        if (values(name).size() > 1) {
            throw invalid("has several values in " + name);
        }
        return McpttId.tryParse(values(name).get(0))
                .orElseThrow(() -> invalid("has " + name + ", but its value is not a SIP or tel URI"));
    }

    /** RFC 8693 4.2 has one string in {@code scope}. */
    public Set<Scope> scopes() {
        List<String> names = Stream.of("scope", "scp")
                .flatMap(claim -> values(claim).stream())
                .flatMap(value -> Stream.of(value.split("\\s")))
                .toList();
        return Stream.of(Scope.values()).filter(scope -> scope.isAmong(names)).collect(toSet());
    }

    private List<String> values(String claim) {
        Object value = claims.getClaim(claim);
        return (value instanceof List<?> array ? array.stream() : Stream.ofNullable(value))
                .map(String::valueOf)
                .toList();
    }

    /** The refusal goes into a quoted string of {@code WWW-Authenticate}. */
    private static String shown(String name) {
        return name.matches("[\\w+/.-]{1,40}") ? name : "?";
    }

    static Refusal invalid(String problem) {
        return new Refusal(Refusal.Kind.INVALID_TOKEN, "The access token " + problem);
    }
}
