package mcx.gms.it.rig;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.math.BigInteger;
import java.net.URI;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.security.KeyFactory;
import java.security.MessageDigest;
import java.security.Signature;
import java.security.spec.RSAPublicKeySpec;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A radio's side of the trial login, on plain HTTP requests. It starts out asking as MCOP does. */
public record Login(Xcap http, String verifier, Map<String, String> parameters) {

    public static final String CLIENT = "mcptt_client";
    public static final String REDIRECT = "mcptt://organization_mcptt/cb";
    public static final String FORM = "application/x-www-form-urlencoded";
    public static final String ALL_SCOPES = Stream.of("ptt", "video", "data")
            .map(
                    "3gpp:mc:%1$s_service 3gpp:mc:%1$s_key_management_service 3gpp:mc:%1$s_config_management_service 3gpp:mc:%1$s_group_management_service"
                            ::formatted)
            .collect(joining(" ", "openid ", ""));

    /** A token response. */
    public record Tokens(JsonNode json) {

        public static Tokens of(Message response) {
            return new Tokens(response.expect(200).json());
        }

        public String access() {
            return json.get("access_token").asText();
        }

        public String id() {
            return json.get("id_token").asText();
        }

        public String refresh() {
            return json.get("refresh_token").asText();
        }
    }

    public static Login at(ServerUnderTest server) {
        return over(new Xcap(server));
    }

    public static Login over(Xcap http) {
        String verifier = UUID.randomUUID() + "." + UUID.randomUUID();
        byte[] digest = Unchecked.get(() -> MessageDigest.getInstance("SHA-256").digest(verifier.getBytes(UTF_8)));
        return new Login(
                http.under(""),
                verifier,
                Map.of(
                        "response_type",
                        "code",
                        "client_id",
                        CLIENT,
                        "redirect_uri",
                        REDIRECT,
                        "scope",
                        ALL_SCOPES,
                        "state",
                        UUID.randomUUID().toString(),
                        "code_challenge",
                        Base64.getUrlEncoder().withoutPadding().encodeToString(digest),
                        "code_challenge_method",
                        "S256"));
    }

    /** Has the first operator give the user a new password. */
    public static String newPassword(ServerUnderTest server, String user) {
        return Admin.first(server)
                .send("POST", "users/" + user + "/password")
                .expect(200)
                .json()
                .get("password")
                .asText();
    }

    /** The claims of a token, which is not verified. */
    public static JsonNode claims(String token) {
        return part(token, 1);
    }

    /** The claims of a token, once the JDK has verified it with the published key. */
    public JsonNode verified(String token) {
        JsonNode key = http.get("/idms/jwks").expect(200).json().at("/keys/0");
        assertThat(part(token, 0).get("alg").asText()).isEqualTo("RS256");
        assertThat(part(token, 0).get("kid")).isEqualTo(key.get("kid"));
        Function<String, BigInteger> number = name ->
                new BigInteger(1, Base64.getUrlDecoder().decode(key.get(name).asText()));
        int dot = token.lastIndexOf('.');
        Unchecked.run(() -> {
            Signature rsa = Signature.getInstance("SHA256withRSA");
            rsa.initVerify(KeyFactory.getInstance("RSA")
                    .generatePublic(new RSAPublicKeySpec(number.apply("n"), number.apply("e"))));
            rsa.update(token.substring(0, dot).getBytes(UTF_8));
            assertThat(rsa.verify(Base64.getUrlDecoder().decode(token.substring(dot + 1))))
                    .isTrue();
        });
        return claims(token);
    }

    private static JsonNode part(String token, int index) {
        return Unchecked.get(
                () -> new ObjectMapper().readTree(Base64.getUrlDecoder().decode(token.split("\\.", 3)[index])));
    }

    /** Sets a parameter of the authorization request. The empty string leaves it out. */
    public Login with(String name, String value) {
        Map<String, String> changed = new HashMap<>(parameters);
        changed.put(name, value);
        return new Login(http, verifier, changed);
    }

    /** The same client, at another node. */
    public Login movedTo(ServerUnderTest node) {
        return new Login(new Xcap(node).under(""), verifier, parameters);
    }

    /** The whole flow. */
    public Tokens signIn(String name, String password) {
        return Tokens.of(redeem(code(name, password)));
    }

    /** The path and the query of the authorization request. */
    public String target() {
        return "/idms/authorize?" + encode(parameters);
    }

    public Message page() {
        return http.get(target());
    }

    /** Gets the form, fills it in and posts it. */
    public Message submit(String name, String password) {
        Matcher action = Pattern.compile("<form [^>]*action=\"([^\"]*)\"")
                .matcher(page().expect(200).body());
        assertThat(action.find()).as("the page has a form").isTrue();
        return http.post(
                action.group(1).replace("&amp;", "&"), FORM, encode(Map.of("username", name, "password", password)));
    }

    public String code(String name, String password) {
        Map<String, String> answer = returned(submit(name, password));
        assertThat(answer).containsKey("code");
        return answer.get("code");
    }

    /** The parameters of a redirect to this client, which must have its state. */
    public Map<String, String> returned(Message redirect) {
        String location = redirect.expect(302).header("Location");
        assertThat(location).startsWith(parameters.get("redirect_uri"));
        Map<String, String> answer = Stream.of(
                        URI.create(location).getRawQuery().split("&"))
                .map(pair -> pair.split("=", 2))
                .collect(Collectors.toMap(pair -> pair[0], pair -> URLDecoder.decode(pair[1], UTF_8)));
        assertThat(answer.getOrDefault("state", "")).isEqualTo(parameters.get("state"));
        return answer;
    }

    /** @param changes names and values in turn */
    public Message redeem(String code, String... changes) {
        return token(
                Map.of(
                        "grant_type",
                        "authorization_code",
                        "code",
                        code,
                        "code_verifier",
                        verifier,
                        "redirect_uri",
                        parameters.get("redirect_uri")),
                changes);
    }

    public Message refresh(String token, String... changes) {
        return token(Map.of("grant_type", "refresh_token", "refresh_token", token), changes);
    }

    private Message token(Map<String, String> grant, String... changes) {
        Map<String, String> form = new HashMap<>(grant);
        Stream.of("client_id", "scope").forEach(name -> form.put(name, parameters.get(name)));
        for (int i = 0; i < changes.length; i += 2) {
            form.put(changes[i], changes[i + 1]);
        }
        return http.post("/idms/token", FORM, encode(form));
    }

    private static String encode(Map<String, String> fields) {
        return fields.entrySet().stream()
                .filter(field -> !field.getValue().isEmpty())
                .map(field -> field.getKey() + "=" + URLEncoder.encode(field.getValue(), UTF_8))
                .collect(joining("&"));
    }
}
