package mcx.gms.login;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toSet;

import java.net.URLDecoder;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import mcx.gms.server.Refusal;

/** The parameters of a query or a form (RFC 6749 3.1). One without a value counts as absent. */
public final class Parameters {

    private static final int MAX_LENGTH = 8192;
    private static final Pattern CONTROL = Pattern.compile("\\p{Cc}");

    private final Map<String, Set<String>> values;

    private Parameters(Map<String, Set<String>> values) {
        this.values = values;
    }

    /** Reads {@code application/x-www-form-urlencoded}. A refusal repeats nothing of it, since it may hold a password. */
    public static Parameters parse(String encoded) {
        if (encoded.length() > MAX_LENGTH) {
            throw Refusal.malformed("The parameters are longer than " + MAX_LENGTH + " characters");
        }
        return new Parameters(Stream.of(encoded.strip().split("&"))
                .map(pair -> pair.split("=", 2))
                .filter(pair -> pair.length == 2 && !pair[1].isEmpty())
                .collect(Collectors.groupingBy(
                        pair -> decode(pair[0]), Collectors.mapping(pair -> decode(pair[1]), toSet()))));
    }

    private static String decode(String text) {
        try {
            return URLDecoder.decode(text, UTF_8);
        } catch (IllegalArgumentException e) {
            throw Refusal.malformed("A parameter has a % that starts no escape");
        }
    }

    /** A parameter may be repeated, but only with the same value. */
    public Optional<String> get(String name) {
        Set<String> given = values.getOrDefault(name, Set.of());
        if (given.size() > 1) {
            throw Refusal.malformed("The parameter " + name + " has several values");
        }
        return given.stream().findFirst();
    }

    /** For a value that is stored or sent back. */
    Optional<String> line(String name, int maxLength) {
        Optional<String> value = get(name);
        if (value.filter(text ->
                        text.length() > maxLength || CONTROL.matcher(text).find())
                .isPresent()) {
            throw Refusal.malformed(
                    "The parameter " + name + " must be one line of at most " + maxLength + " characters");
        }
        return value;
    }

    /** Only these, so that Nimbus parses nothing that the login has no use for. */
    Map<String, List<String>> only(String... names) {
        Map<String, List<String>> chosen = new LinkedHashMap<>();
        Stream.of(names).forEach(name -> line(name, MAX_LENGTH).ifPresent(value -> chosen.put(name, List.of(value))));
        return chosen;
    }
}
