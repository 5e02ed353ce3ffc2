package mcx.gms.call;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import mcx.gms.call.media.SrtcpKey;
import mcx.gms.config.Settings;
import mcx.gms.identity.McpttId;
import mcx.gms.mikey.Bytes;
import mcx.gms.mikey.Key;
import mcx.gms.server.Lifecycle;

/** The signalling protection keys that this server shares with others (TS 33.180 9.4.5), by their domains. */
@Singleton
final class ServerKeys implements Lifecycle {
    private static final Pattern LINE =
            Pattern.compile("(\\S++)\\s++(3\\p{XDigit}{7})\\s++(\\p{XDigit}{32})\\s++(\\p{XDigit}{32})");

    private final Optional<Path> file;

    @Inject
    ServerKeys(Settings settings) {
        file = settings.calls().serverKeyFile();
    }

    /** Reads the file as it is now, so a key can be replaced without a restart. */
    Function<McpttId, Optional<SrtcpKey>> read() {
        Map<String, SrtcpKey> keys = new HashMap<>();
        List<String> lines = file.map(ServerKeys::lines).orElse(List.of());
        for (int i = 0; i < lines.size(); i++) {
            String line = lines.get(i).strip();
            Matcher fields = LINE.matcher(line);
            if (fields.matches()) {
                Key key = new Key(Bytes.hex(fields.group(2)).toInt(), Bytes.hex(fields.group(3)));
                keys.put(fields.group(1).toLowerCase(Locale.ROOT), SrtcpKey.derive(key, Bytes.hex(fields.group(4))));
            } else if (!line.isEmpty() && !line.startsWith("#")) {
                throw new IllegalStateException(
                        "gms.calls.server-key-file: line " + (i + 1)
                                + " is not a domain, an ID of 8 hexadecimal digits that starts with 3, a key of 32 and a RAND of 32");
            }
        }
        return function -> function.domain().map(keys::get);
    }

    @Override
    public Stage stage() {
        return Stage.DATA;
    }

    /** A broken file stops the start. */
    @Override
    public void start() {
        read();
    }

    private static List<String> lines(Path file) {
        try {
            return Files.readAllLines(file);
        } catch (IOException e) {
            throw new UncheckedIOException("gms.calls.server-key-file cannot be read", e);
        }
    }
}
