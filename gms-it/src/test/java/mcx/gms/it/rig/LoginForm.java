package mcx.gms.it.rig;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.net.URLEncoder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import javax.net.SocketFactory;

/** A login by a client that knows only the two endpoints, and nothing of the page between them. */
record LoginForm(Login request, SocketFactory tls) {

    /** Fills in the page by the types of its fields, and gives the code that the client gets back. */
    String code(String endpoint, String name, String password) {
        String url = endpoint + "?" + encode(request.parameters());
        Message page = Xcap.at(url, tls).get("").expect(200);
        assertThat(page.header("Content-Type")).startsWith("text/html");
        assertThat(tags(page, "select|textarea")).isEmpty();
        assertThat(tags(page, "form")).hasSize(1);
        String form = tags(page, "form").get(0);
        assertThat(attribute(form, "method").orElse("get")).isEqualToIgnoringCase("post");

        List<String> inputs = tags(page, "input");
        assertThat(inputs).extracting(LoginForm::type).containsOnlyOnce("text", "password");
        Map<String, String> fields = new HashMap<>();
        for (String input : inputs) {
            fields.put(
                    attribute(input, "name").orElseThrow(),
                    switch (type(input)) {
                        case "text" -> name;
                        case "password" -> password;
                        default -> attribute(input, "value").orElse("");
                    });
        }
        Map<String, String> answer = request.returned(post(
                attribute(form, "action")
                        .map(action -> URI.create(url).resolve(action).toString())
                        .orElse(url),
                fields));
        assertThat(answer).containsKey("code");
        return answer.get("code");
    }

    /** The fields of the token request for a code. */
    Map<String, String> grant(String code) {
        return new HashMap<>(Map.of(
                "grant_type", "authorization_code",
                "code", code,
                "code_verifier", request.verifier(),
                "client_id", request.parameters().get("client_id"),
                "redirect_uri", request.parameters().get("redirect_uri")));
    }

    Message post(String url, Map<String, String> fields) {
        return Xcap.at(url, tls).post("", Login.FORM, encode(fields));
    }

    private static List<String> tags(Message page, String names) {
        return Pattern.compile("(?i)<(" + names + ")\\b[^>]*>")
                .matcher(page.body())
                .results()
                .map(MatchResult::group)
                .toList();
    }

    private static String type(String input) {
        return attribute(input, "type").orElse("text").replace("email", "text");
    }

    private static Optional<String> attribute(String tag, String name) {
        return Pattern.compile("\\s" + name + "=\"([^\"]*)\"")
                .matcher(tag)
                .results()
                .findFirst()
                .map(found -> found.group(1).replace("&amp;", "&"));
    }

    private static String encode(Map<String, String> fields) {
        return fields.entrySet().stream()
                .map(field -> field.getKey() + "=" + URLEncoder.encode(field.getValue(), UTF_8))
                .collect(joining("&"));
    }
}
