package mcx.gms.config;

import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import mcx.gms.mikey.ParametersForm;

/**
 * Group keys, and the key management server.
 *
 * @param masterKeyFile without it the server hands out no keys
 * @param kmsUrl ends in a slash. Without it the trial KMS is on
 * @param trialExternals files with the certificates of other KMSs, for the trial KMS to pass on
 * @param transportKey unwraps key sets, and checks the KMS's signatures unless there is an integrity key
 */
public record KeySettings(
        Optional<Path> masterKeyFile,
        Duration lifetime,
        int workers,
        boolean protectionRequired,
        Optional<URI> kmsUrl,
        Optional<Path> kmsTokenFile,
        Duration kmsRefresh,
        int trialPeriod,
        List<Path> trialExternals,
        ParametersForm parametersForm,
        Optional<KmsKeySetting> transportKey,
        Optional<KmsKeySetting> integrityKey) {
    private static final int THIRTY_DAYS = 2_592_000;

    /** With the default form of key parameters, and no key that is shared with the KMS. */
    public KeySettings(
            Optional<Path> masterKeyFile,
            Duration lifetime,
            int workers,
            boolean protectionRequired,
            Optional<URI> kmsUrl,
            Optional<Path> kmsTokenFile,
            Duration kmsRefresh,
            int trialPeriod,
            List<Path> trialExternals) {
        this(
                masterKeyFile,
                lifetime,
                workers,
                protectionRequired,
                kmsUrl,
                kmsTokenFile,
                kmsRefresh,
                trialPeriod,
                trialExternals,
                ParametersForm.DEFAULT,
                Optional.empty(),
                Optional.empty());
    }

    static KeySettings read(SettingsReader reader) {
        return new KeySettings(
                reader.file("gms.keys.master-key-file"),
                Duration.ofSeconds(reader.number("gms.keys.lifetime-seconds", THIRTY_DAYS, 5, Integer.MAX_VALUE)),
                reader.number(
                        "gms.keys.workers", Math.max(1, Runtime.getRuntime().availableProcessors() / 2), 1, 256),
                reader.flag("gms.keys.require-xml-protection"),
                reader.optional("gms.kms.url", XcapSettings::root),
                reader.file("gms.kms.token-file"),
                Duration.ofSeconds(reader.number("gms.kms.refresh-seconds", 3600, 1, 86_400)),
                reader.number("gms.kms.trial-period-seconds", THIRTY_DAYS, 5, Integer.MAX_VALUE),
                reader.list("gms.kms.trial-externals", "", SettingsReader::readable),
                parametersForm(reader),
                KmsKeySetting.read(reader, "gms.kms.transport-key", List.of(32)),
                KmsKeySetting.read(reader, "gms.kms.integrity-key", List.of(16, 32)));
    }

    private static ParametersForm parametersForm(SettingsReader reader) {
        return new ParametersForm(
                reader.value("gms.keys.parameters-form", "bare", text -> {
                    SettingsReader.require(text.matches("(?i)bare|framed"), text, "bare or framed");
                    return text.equalsIgnoreCase("framed");
                }),
                octet(reader, "gms.keys.parameters-message-type", ParametersForm.DEFAULT.messageType()),
                octet(reader, "gms.keys.parameters-payload-iei", ParametersForm.DEFAULT.payloadIei()),
                octet(reader, "gms.keys.parameters-iei", ParametersForm.DEFAULT.parametersIei()));
    }

    private static int octet(SettingsReader reader, String name, int fallback) {
        return reader.value(name, "0x%02X".formatted(fallback), text -> (int) unsigned(text, 0xFF));
    }

    /** Digits with a zero in front are refused, since they are more likely hex than decimal. */
    static long unsigned(String text, long max) {
        long number = text.matches("0|[1-9]\\d{0,9}|0[xX]\\p{XDigit}{1,8}") ? Long.decode(text) : -1;
        if (number < 0 || number > max) {
            throw new IllegalArgumentException("it must be from 0 to " + max + ", in decimal or as 0x and hex digits");
        }
        return number;
    }
}
