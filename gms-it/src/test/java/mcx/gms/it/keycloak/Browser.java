package mcx.gms.it.keycloak;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.SSLContext;
import mcx.gms.it.rig.Unchecked;

/** Follows redirects over HTTPS, keeps cookies, and fills in Keycloak's form. */
final class Browser {
    private static final int MAX_REDIRECTS = 8;

    private final HttpClient http;
    private final Map<String, String> cookies = new LinkedHashMap<>();

    private final String stop;

    Browser(SSLContext tls) {
        this(tls, "http:");
    }

    /** @param stop the start of an address to which it follows no redirect */
    Browser(SSLContext tls, String stop) {
        this.stop = stop;
        http = HttpClient.newBuilder().sslContext(tls).build();
    }

    /** Each as it was set, with its attributes. */
    Map<String, String> cookies() {
        return cookies;
    }

    HttpResponse<String> open(String url) {
        return follow(HttpRequest.newBuilder(URI.create(url)));
    }

    HttpResponse<String> post(String url, Map<String, String> form) {
        return post(HttpRequest.newBuilder(URI.create(url)), form);
    }

    HttpResponse<String> postFrom(String origin, String url, Map<String, String> form) {
        return post(HttpRequest.newBuilder(URI.create(url)).header("Origin", origin), form);
    }

    private HttpResponse<String> post(HttpRequest.Builder request, Map<String, String> form) {
        return follow(request.header("Content-Type", "application/x-www-form-urlencoded")
                .POST(HttpRequest.BodyPublishers.ofString(encode(form))));
    }

    /** Opens an address that leads to Keycloak's form, and sends that. */
    HttpResponse<String> signIn(String url, String user) {
        String action = find("action=\"([^\"]+)\"", open(url).body()).replace("&amp;", "&");
        return post(action, Map.of("username", user, "password", Keycloak.PASSWORD));
    }

    static String encode(Map<String, String> fields) {
        return fields.entrySet().stream()
                .map(field -> field.getKey() + "=" + URLEncoder.encode(field.getValue(), UTF_8))
                .collect(joining("&"));
    }

    static String find(String pattern, String text) {
        Matcher found = Pattern.compile(pattern).matcher(text);
        assertThat(found.find()).as("%s in %s", pattern, text).isTrue();
        return found.group(1);
    }

    private HttpResponse<String> follow(HttpRequest.Builder request) {
        HttpResponse<String> answer = send(request);
        for (int count = 0; count < MAX_REDIRECTS && answer.statusCode() / 100 == 3; count++) {
            URI next =
                    answer.uri().resolve(answer.headers().firstValue("Location").orElseThrow());
            if (next.toString().startsWith(stop)) {
                break;
            }
            answer = send(HttpRequest.newBuilder(next));
        }
        return answer;
    }

    private HttpResponse<String> send(HttpRequest.Builder request) {
        if (!cookies.isEmpty()) {
            request.header(
                    "Cookie",
                    cookies.values().stream()
                            .map(cookie -> cookie.split(";")[0])
                            .collect(joining("; ")));
        }
        HttpResponse<String> answer = Unchecked.get(
                () -> http.send(request.timeout(Duration.ofMinutes(1)).build(), HttpResponse.BodyHandlers.ofString()));
        answer.headers().allValues("Set-Cookie").forEach(cookie -> cookies.put(cookie.split("=")[0], cookie));
        return answer;
    }
}
