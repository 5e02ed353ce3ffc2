package mcx.gms.it.rig;

import static java.nio.charset.StandardCharsets.UTF_8;
import static mcx.gms.it.rig.IdentityServer.answering;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.util.JSONObjectUtils;
import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.net.URI;
import java.net.URLDecoder;
import java.util.Base64;
import java.util.Date;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** An OpenID Connect provider with one client. It checks that client's secret and PKCE. */
public final class OidcProvider implements AutoCloseable {
    public static final String CLIENT = "gms-console";
    public static final String SECRET = "the-consoles-secret";

    /** This operator's access tokens last three seconds. */
    public static final String HURRIED = "hurried";

    private record Grant(String operator, List<String> roles, Map<String, ?> idClaims, Map<String, String> request) {}

    private final IdentityServer server;
    private final Map<String, Grant> codes = new ConcurrentHashMap<>();
    private final Map<String, Grant> refreshTokens = new ConcurrentHashMap<>();
    private volatile Issuer issuer;

    public OidcProvider(IdentityServer server) {
        this.server = server;
        changeKey();
        server.serve(
                "/.well-known/openid-configuration",
                answering(
                        200,
                        JSONObjectUtils.toJSONString(Map.of(
                                "issuer",
                                url(),
                                "authorization_endpoint",
                                url() + "/authorize",
                                "token_endpoint",
                                url() + "/token",
                                "jwks_uri",
                                server.jwksUrl()))));
        server.serve("/token", this::redeem);
    }

    public IdentityServer server() {
        return server;
    }

    public void changeKey() {
        issuer = Issuer.withNewKey(url());
        server.publish(issuer.key());
    }

    public String url() {
        return server.url();
    }

    public String token(String operator, String audience, List<String> roles) {
        return token(operator, audience, roles, Map.of());
    }

    /** Plays the operator at the provider's page. Gives the address to which the browser is sent back. */
    public String signIn(String location, String operator, String... roles) {
        return signIn(location, operator, Map.of(), roles);
    }

    /** The same, with claims that only the ID token has. */
    public String signIn(String location, String operator, Map<String, ?> idClaims, String... roles) {
        assertThat(location).startsWith(url() + "/authorize?");
        Map<String, String> request = fields(URI.create(location).getRawQuery());
        String code = UUID.randomUUID().toString();
        codes.put(code, new Grant(operator, List.of(roles), idClaims, request));
        return request.get("redirect_uri") + "?code=" + code + "&state=" + request.get("state");
    }

    @Override
    public void close() {
        server.close();
    }

    private void redeem(HttpExchange exchange) throws IOException {
        Map<String, String> form = fields(new String(exchange.getRequestBody().readAllBytes(), UTF_8));
        boolean refresh = form.containsKey("refresh_token");
        Grant grant = refresh ? refreshTokens.remove(form.get("refresh_token")) : codes.remove(form.get("code"));
        String challenge = Base64.getUrlEncoder()
                .withoutPadding()
                .encodeToString(
                        Octets.sha256(form.getOrDefault("code_verifier", "").getBytes(UTF_8)));
        String client = "Basic " + Base64.getEncoder().encodeToString((CLIENT + ":" + SECRET).getBytes(UTF_8));
        boolean granted = grant != null
                && client.equals(exchange.getRequestHeaders().getFirst("Authorization"))
                && (refresh
                        || (challenge.equals(grant.request().get("code_challenge"))
                                && grant.request().get("redirect_uri").equals(form.get("redirect_uri"))));
        (granted ? answering(200, tokens(grant)) : answering(400, "{\"error\":\"invalid_grant\"}")).handle(exchange);
    }

    private String tokens(Grant grant) {
        String refreshToken = UUID.randomUUID().toString();
        refreshTokens.put(refreshToken, grant);
        Map<String, Object> idClaims = new HashMap<>(grant.idClaims());
        idClaims.put("nonce", grant.request().get("nonce"));
        Map<String, ?> life = grant.operator().equals(HURRIED)
                ? Map.of("exp", new Date(System.currentTimeMillis() + 3000))
                : Map.of();
        return JSONObjectUtils.toJSONString(Map.of(
                "access_token",
                token(grant.operator(), CLIENT, grant.roles(), life),
                "id_token",
                token(grant.operator(), CLIENT, grant.roles(), idClaims),
                "refresh_token",
                refreshToken,
                "token_type",
                "Bearer"));
    }

    public String token(String operator, String audience, List<String> roles, Map<String, ?> more) {
        return issuer.token("sip:" + operator + "@example.com", claims -> {
            claims.subject(UUID.randomUUID().toString())
                    .issueTime(new Date())
                    .audience(audience)
                    .serializeNullClaims(true)
                    .claim("typ", "Bearer")
                    .claim("preferred_username", operator)
                    .claim("roles", roles);
            more.forEach(claims::claim);
            return claims;
        });
    }

    private static Map<String, String> fields(String encoded) {
        return Stream.of(encoded.split("&"))
                .map(field -> field.split("=", 2))
                .collect(Collectors.toMap(
                        field -> field[0], field -> URLDecoder.decode(field[1], UTF_8), (first, second) -> first));
    }
}
