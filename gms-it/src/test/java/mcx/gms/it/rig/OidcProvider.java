package mcx.gms.it.rig;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.KeyUse;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.util.JSONObjectUtils;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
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

    private record Grant(String operator, List<String> roles, Map<String, ?> idClaims, Map<String, String> request) {}

    private final HttpServer server =
            Unchecked.get(() -> HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0));
    private final Issuer issuer =
            Issuer.withNewKey("http://127.0.0.1:" + server.getAddress().getPort());
    private final Map<String, Grant> codes = new ConcurrentHashMap<>();

    public OidcProvider() {
        server.createContext(
                "/.well-known/openid-configuration",
                exchange -> answer(
                        exchange,
                        200,
                        JSONObjectUtils.toJSONString(Map.of(
                                "issuer",
                                url(),
                                "authorization_endpoint",
                                url() + "/authorize",
                                "token_endpoint",
                                url() + "/token",
                                "jwks_uri",
                                url() + "/jwks",
                                "request_parameter_supported",
                                false))));
        server.createContext(
                "/jwks",
                exchange -> answer(
                        exchange,
                        200,
                        new JWKSet(new RSAKey.Builder(issuer.key())
                                        .keyUse(KeyUse.SIGNATURE)
                                        .build())
                                .toString()));
        server.createContext("/token", this::redeem);
        server.start();
    }

    public String url() {
        return issuer.name();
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
        server.stop(0);
    }

    private void redeem(HttpExchange exchange) throws IOException {
        Map<String, String> form = fields(new String(exchange.getRequestBody().readAllBytes(), UTF_8));
        Grant grant = codes.remove(form.get("code"));
        String challenge = Base64.getUrlEncoder()
                .withoutPadding()
                .encodeToString(
                        Octets.sha256(form.getOrDefault("code_verifier", "").getBytes(UTF_8)));
        String client = "Basic " + Base64.getEncoder().encodeToString((CLIENT + ":" + SECRET).getBytes(UTF_8));
        if (grant == null
                || !challenge.equals(grant.request().get("code_challenge"))
                || !client.equals(exchange.getRequestHeaders().getFirst("Authorization"))) {
            answer(exchange, 400, "{\"error\":\"invalid_grant\"}");
            return;
        }
        Map<String, Object> idClaims = new HashMap<>(grant.idClaims());
        idClaims.put("nonce", grant.request().get("nonce"));
        answer(
                exchange,
                200,
                JSONObjectUtils.toJSONString(Map.of(
                        "access_token", token(grant.operator(), CLIENT, grant.roles()),
                        "id_token", token(grant.operator(), CLIENT, grant.roles(), idClaims),
                        "token_type", "Bearer")));
    }

    public String token(String operator, String audience, List<String> roles, Map<String, ?> more) {
        return issuer.token("sip:" + operator + "@example.com", claims -> {
            more.forEach(claims::claim);
            return claims.subject(UUID.randomUUID().toString())
                    .issueTime(new Date())
                    .audience(audience)
                    .serializeNullClaims(true)
                    .claim("typ", "Bearer")
                    .claim("preferred_username", operator)
                    .claim("roles", roles);
        });
    }

    private static Map<String, String> fields(String encoded) {
        return Stream.of(encoded.split("&"))
                .map(field -> field.split("=", 2))
                .collect(Collectors.toMap(
                        field -> field[0], field -> URLDecoder.decode(field[1], UTF_8), (first, second) -> first));
    }

    private static void answer(HttpExchange exchange, int status, String json) throws IOException {
        byte[] body = json.getBytes(UTF_8);
        exchange.getResponseHeaders().set("Content-Type", "application/json");
        exchange.sendResponseHeaders(status, body.length);
        exchange.getResponseBody().write(body);
        exchange.close();
    }
}
