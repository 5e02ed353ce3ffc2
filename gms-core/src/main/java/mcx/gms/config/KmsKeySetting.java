package mcx.gms.config;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import mcx.gms.mikey.Bytes;
import mcx.gms.mikey.Key;
import mcx.gms.server.Refusal;

/**
 * A key that the server has been given to share with its KMS (TS 33.180 5.3.2). No message quotes the file's content.
 *
 * @param name of the setting with its file
 */
public record KmsKeySetting(String name, Key key) {
    private static final int MAX_FILE_BYTES = 1024;

    /** @param lengths those that the key may have, in octets */
    static Optional<KmsKeySetting> read(SettingsReader reader, String stem, List<Integer> lengths) {
        String file = stem + "-file";
        String id = stem + "-id";
        Optional<Bytes> secret = reader.optional(file, path -> secretIn(path, lengths));
        Optional<Long> number = reader.optional(id, text -> KeySettings.unsigned(text, 0xFFFF_FFFFL));
        if (reader.text(file).isPresent() != reader.text(id).isPresent()) {
            reader.fault(id, "set it together with " + file);
        }
        if (reader.text(file).isPresent() && reader.text("gms.kms.url").isEmpty()) {
            reader.fault(file, "needs gms.kms.url, since the trial KMS does not sign");
        }
        return secret.flatMap(octets ->
                number.map(value -> new KmsKeySetting(file, new Key(value.intValue(), octets))));
    }

    private static Bytes secretIn(String path, List<Integer> lengths) {
        // An operator may have put the key itself where its file belongs.
        if (!Files.isRegularFile(Path.of(path)) || !Files.isReadable(Path.of(path))) {
            throw new IllegalArgumentException("it does not name a readable file");
        }
        try (InputStream in = Files.newInputStream(Path.of(path))) {
            return decode(in.readNBytes(MAX_FILE_BYTES))
                    .filter(secret -> lengths.contains(secret.length()))
                    .orElseThrow(() -> new IllegalArgumentException(Refusal.quote(path) + " does not hold a key of "
                            + lengths.stream().map(String::valueOf).collect(Collectors.joining(" or "))
                            + " octets, in hex or base64"));
        } catch (IOException e) {
            throw new IllegalArgumentException(Refusal.quote(path) + " cannot be read", e);
        }
    }

    private static Optional<Bytes> decode(byte[] file) {
        boolean wide = new String(file, ISO_8859_1).matches("(?s)(\\xFF\\xFE|\\xFE\\xFF).*");
        String text = new String(file, wide ? UTF_16 : UTF_8).replaceAll("[\\s\\h\\uFEFF]", "");
        if (text.matches("(0[xX])?(\\p{XDigit}{2}:?)+")) {
            return Optional.of(Bytes.hex(text.replaceAll("^0[xX]|:", "")));
        }
        return text.matches("[\\p{Alnum}+/]{22}(==)?|[\\p{Alnum}+/]{43}=?")
                ? Optional.of(Bytes.base64(text))
                : Optional.empty();
    }
}
