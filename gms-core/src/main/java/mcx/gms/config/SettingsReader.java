package mcx.gms.config;

import static java.util.stream.Collectors.toSet;

import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;

/** Reads typed values from text, collecting every fault so that an operator sees them all at once. */
final class SettingsReader {
    private final Function<String, Optional<String>> source;
    /** Each name that has been asked for, with its default or the empty string. */
    private final Map<String, String> known = new TreeMap<>();

    private final List<String> faults = new ArrayList<>();

    SettingsReader(Function<String, Optional<String>> source) {
        this.source = source;
    }

    static SettingsReader ofDefaults() {
        return new SettingsReader(name -> Optional.empty());
    }

    <T> Optional<T> optional(String name, Function<String, T> parser) {
        known.putIfAbsent(name, "");
        try {
            return source.apply(name)
                    .map(String::strip)
                    .filter(text -> !text.isEmpty())
                    .map(parser);
        } catch (IllegalArgumentException | Refusal e) {
            fault(name, String.valueOf(e.getMessage()));
            return Optional.empty();
        }
    }

    Optional<String> text(String name) {
        return optional(name, text -> text);
    }

    <T> T value(String name, String fallback, Function<String, T> parser) {
        known.put(name, fallback);
        return optional(name, parser).orElseGet(() -> parser.apply(fallback));
    }

    /** A comma-separated list. */
    <T> List<T> list(String name, String fallback, Function<String, T> parser) {
        return value(
                name,
                fallback,
                text -> Stream.of(text.split(",", -1))
                        .map(String::strip)
                        .filter(item -> !item.isEmpty())
                        .map(parser)
                        .toList());
    }

    Set<McpttId> identities(String name) {
        return Set.copyOf(list(name, "", McpttId::new));
    }

    int number(String name, int fallback, int min, int max) {
        known.put(name, String.valueOf(fallback));
        return optional(name, text -> {
                    long number = text.matches("\\d{1,18}") ? Long.parseLong(text) : Long.MIN_VALUE;
                    require(number >= min && number <= max, text, "a whole number from " + min + " to " + max);
                    return (int) number;
                })
                .orElse(fallback);
    }

    boolean flag(String name) {
        return flag(name, false);
    }

    boolean flag(String name, boolean fallback) {
        return value(name, String.valueOf(fallback), text -> {
            require(text.matches("(?i)true|false"), text, "true or false");
            return Boolean.parseBoolean(text);
        });
    }

    Optional<Path> file(String name) {
        return optional(name, SettingsReader::readable);
    }

    static Path readable(String text) {
        require(Files.isReadable(Path.of(text)), text, "a readable file");
        return Path.of(text).toAbsolutePath();
    }

    static URI httpUrl(String text) {
        URI url = URI.create(text);
        require(
                !text.matches("https?://[^/@\\[]*:[^/@]*:[^/@]*(/.*)?"),
                text,
                "a URL with its IPv6 address in brackets");
        require(text.matches("https?://.*") && url.getHost() != null, text, "an http or https URL");
        return url;
    }

    static void require(boolean holds, String text, String expected) {
        if (!holds) {
            throw new IllegalArgumentException(Refusal.quote(text) + " is not " + expected);
        }
    }

    void fault(String name, String problem) {
        faults.add(name + ": " + problem);
    }

    /** Fails if any value was wrong, or if one of the given names looks like a setting and was never asked for. */
    void finish(Iterable<String> givenNames) {
        Set<String> variables = known.keySet().stream().map(Settings::variable).collect(toSet());
        // Scripts and orchestrators set GMS_HOME, GMS_PORT and the like, so only a known topic marks a variable as
        // ours.
        List<String> topics = known.keySet().stream()
                .map(name -> Settings.variable(name.replaceFirst("^(gms\\.[^.]+).*", "$1.")))
                .toList();
        for (String name : givenNames) {
            boolean ours = name.startsWith("gms.") || topics.stream().anyMatch(name::startsWith);
            if (ours && !known.containsKey(name) && !variables.contains(name)) {
                fault(name, "no such setting");
            }
        }
        if (!faults.isEmpty()) {
            throw new InvalidSettings(faults);
        }
    }

    Map<String, String> defaults() {
        return known;
    }
}
