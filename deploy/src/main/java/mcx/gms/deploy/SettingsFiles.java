package mcx.gms.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import mcx.gms.config.InvalidSettings;
import mcx.gms.config.Settings;

/** Reads the operator's settings, and keeps those of the last run for the other commands. */
final class SettingsFiles {
    private static final String LAST_RUN = "last-run.properties";

    private static final Pattern FILES = Pattern.compile(".*(-file|-store|trial-keys|trial-externals)");

    private SettingsFiles() {}

    /** What a server is to run with: the given settings, with absolute paths and a whole URL as the XCAP root. */
    static Map<String, String> forServer(Optional<Path> file, boolean demo, Ports ports) throws IOException {
        Map<String, String> values = given(file);
        values.values().removeIf(String::isEmpty);
        if (demo) {
            values.put("gms.demo", "true");
        }
        values.replaceAll(
                (name, value) -> FILES.matcher(name).matches() ? absolute(value, name.endsWith("externals")) : value);
        // WildFly reads these itself.
        values.replaceAll(
                (name, value) -> name.endsWith(".bind-address") ? value.replaceFirst("^\\[(.*:.*)]$", "$1") : value);
        String root = values.getOrDefault("gms.xcap.root", "/");
        if (root.startsWith("/")) {
            values.remove("gms.xcap.root");
            String host = Ports.host(check(values).http().bindAddress());
            values.put("gms.xcap.root", "http://" + host + ":" + ports.http() + root);
        }
        return values;
    }

    private static String absolute(String value, boolean isList) {
        return (isList ? Stream.of(value.split(",", -1)) : Stream.of(value))
                .filter(path -> !path.isBlank())
                .map(path -> Path.of(path.strip()).toAbsolutePath().toString())
                .collect(joining(","));
    }

    /** The values as they are given to a process. */
    static Map<String, String> variables(Map<String, String> values) {
        return values.entrySet().stream()
                .collect(Collectors.toMap(entry -> Settings.variable(entry.getKey()), Map.Entry::getValue));
    }

    /** The file's settings, overridden by the environment's. A name that is no setting is kept, to be refused. */
    static Map<String, String> given(Optional<Path> file) throws IOException {
        Map<String, String> values = file.isPresent() ? read(file.get()) : new TreeMap<>();
        List<String> foreign = values.keySet().stream()
                .filter(name -> !name.startsWith("gms."))
                .toList();
        if (!foreign.isEmpty()) {
            throw new InvalidSettings(
                    foreign.stream().map(name -> name + ": no such setting").toList());
        }
        for (String name : Settings.defaults(key ->
                        Optional.ofNullable(System.getenv().getOrDefault(Settings.variable(key), values.get(key))))
                .keySet()) {
            Optional.ofNullable(System.getenv(Settings.variable(name))).ifPresent(value -> values.put(name, value));
        }
        values.replaceAll((name, value) -> value.strip());
        return values;
    }

    static Settings check(Map<String, String> values) {
        return Settings.read(
                name -> Optional.ofNullable(values.get(name)),
                Stream.concat(values.keySet().stream(), System.getenv().keySet().stream())
                        .toList());
    }

    static void keep(DataDirectory data, Map<String, String> values) throws IOException {
        write(
                data.resolve(LAST_RUN),
                values,
                "The settings of the last run. Editing this file changes nothing in the server.");
    }

    static void write(Path file, Map<String, String> values, String comment) throws IOException {
        Properties properties = new Properties();
        properties.putAll(values);
        StringWriter text = new StringWriter();
        properties.store(text, comment);
        DataDirectory.writeSecret(file, text.toString());
    }

    static Settings ofLastRun(DataDirectory data) throws IOException {
        return Settings.of(given(Optional.of(data.resolve(LAST_RUN)).filter(Files::exists)));
    }

    static Map<String, String> read(Path file) throws IOException {
        if (!Files.isRegularFile(file)) {
            throw new Failure("There is no file " + file);
        }
        byte[] bytes = Files.readAllBytes(file);
        boolean utf16 = bytes.length > 1 && (bytes[0] & bytes[1] & 0xFE) == 0xFE;
        Properties properties = new Properties();
        try {
            String text = (utf16 ? StandardCharsets.UTF_16 : UTF_8)
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString();
            properties.load(new StringReader(text.replace("\uFEFF", "")));
        } catch (CharacterCodingException e) {
            throw new Failure(file + " is not UTF-8. Save it as UTF-8");
        } catch (IllegalArgumentException e) {
            throw new Failure(file + " has a backslash that starts no escape. Write it twice");
        }
        Map<String, String> values = new TreeMap<>();
        properties.stringPropertyNames().forEach(name -> values.put(name, properties.getProperty(name)));
        return values;
    }
}
