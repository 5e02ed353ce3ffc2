package mcx.gms.config;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import mcx.gms.mikey.Bytes;
import mcx.gms.mikey.Key;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The keys that are shared with a KMS, and the form of key parameters. */
class KeySettingsTest {
    private static final String HEX = "0123456789abcdef".repeat(4);

    @TempDir
    Path directory;

    @Test
    void aKeyFileIsReadAsToolsAndEditorsWriteIt() throws IOException {
        Bytes secret = Bytes.hex(HEX);
        for (byte[] content : List.of(
                HEX.getBytes(UTF_8),
                ("\uFEFF0x" + secret.toHex() + "\r\n").getBytes(UTF_8),
                HEX.replaceAll("(..)(?!$)", "$1:").getBytes(UTF_8),
                HEX.replaceAll(".{8}", "$0\u00A0\n").getBytes(UTF_8),
                (secret.toBase64() + "\n").getBytes(UTF_8),
                ("\uFEFF" + HEX + "\r\n").getBytes(UTF_16LE),
                HEX.getBytes(UTF_16))) {
            KeySettings read =
                    withKeyIn(Files.write(directory.resolve("key"), content).toString());

            assertThat(read.transportKey().orElseThrow().key()).isEqualTo(new Key(-1, secret));
            assertThat(read.toString()).doesNotContainIgnoringCase(HEX);
        }
    }

    @Test
    void aWrongKeyFileStopsTheStartAndIsNotQuoted() throws IOException {
        for (String content : List.of("", HEX.substring(1), HEX.substring(32), HEX + "00", "key=" + HEX)) {
            String file = Files.writeString(directory.resolve("key"), content).toString();

            assertThatThrownBy(() -> withKeyIn(file))
                    .hasMessageContainingAll("gms.kms.transport-key-file", "a key of 32 octets")
                    .hasMessageNotContaining("abcdef");
        }
        for (String noFile : List.of(HEX, directory.toString())) {
            assertThatThrownBy(() -> withKeyIn(noFile))
                    .hasMessageContaining("readable file")
                    .hasMessageNotContaining("abcdef");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "gms.kms.transport-key-id,   7,           set it together with gms.kms.transport-key-file",
        "gms.kms.integrity-key-file, pom.xml,     needs gms.kms.url",
        "gms.kms.integrity-key-id,   4294967296,  from 0 to 4294967295",
        "gms.keys.parameters-form,   iei,         is not bare or framed",
        "gms.keys.parameters-iei,    0x100,       from 0 to 255",
        "gms.keys.parameters-iei,    7B,          as 0x and hex digits",
        "gms.keys.parameters-iei,    010,         as 0x and hex digits",
    })
    void aFaultIsNamed(String name, String value, String message) {
        assertThatThrownBy(() -> Settings.of(Map.of(name, value))).hasMessageContainingAll(name, message);
    }

    private static KeySettings withKeyIn(String file) {
        return Settings.of(Map.of(
                        "gms.kms.url", "https://kms.example.com/",
                        "gms.kms.transport-key-file", file,
                        "gms.kms.transport-key-id", "4294967295"))
                .keys();
    }
}
