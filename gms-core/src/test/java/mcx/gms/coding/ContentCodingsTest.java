package mcx.gms.coding;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.GZIPOutputStream;
import mcx.gms.server.Refusal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Unpacking bodies. */
class ContentCodingsTest {

    private static final byte[] TEXT = "<a>Löschboot</a>".repeat(100).getBytes(UTF_8);

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            gzip                      | gzip
            X-GZIP                    | gzip
            deflate                   | zlib
            deflate                   | raw
            identity, deflate ,, gzip | zlib gzip
            """)
    void aBodyIsUnpackedUpToTheLimit(String header, String steps) throws IOException {
        byte[] body = packed(steps);
        ContentCodings codings = ContentCodings.of(List.of(header));

        assertThat(codings.decode(body, TEXT.length)).isEqualTo(TEXT);
        assertThatThrownBy(() -> codings.decode(body, TEXT.length - 1)).hasMessageContaining("when unpacked");
        assertThatThrownBy(() -> codings.decode(Arrays.copyOf(body, body.length - 3), TEXT.length))
                .hasMessageContaining("is not valid");
    }

    @Test
    void otherCodingsAndLongListsAreNamed() {
        assertThatThrownBy(() -> ContentCodings.of(List.of("gzip", "br")).decode(TEXT, TEXT.length))
                .isInstanceOfSatisfying(
                        Refusal.class,
                        refusal -> assertThat(refusal.kind()).isEqualTo(Refusal.Kind.UNSUPPORTED_MEDIA_TYPE))
                .hasMessageContaining("'br'");
        assertThat(ContentCodings.of(List.of("gzip,gzip,gzip,gzip")).unsupported())
                .contains("The body has more than 3 content codings");
    }

    /** RFC 1952 2.2. */
    @Test
    void gzipMayHaveManyMembersButNoLongRowOfEmptyOnes() throws IOException {
        ContentCodings gzip = ContentCodings.of(List.of("gzip"));
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        for (int i = 0; i < 500; i++) {
            body.write(packed("gzip"));
            new GZIPOutputStream(body).close();
        }
        assertThat(gzip.decode(body.toByteArray(), 1 << 20)).hasSize(500 * TEXT.length);

        for (int i = 0; i < 25_000; i++) {
            new GZIPOutputStream(body).close();
        }
        assertThatThrownBy(() -> gzip.decode(body.toByteArray(), 1 << 20)).hasMessageContaining("is not valid gzip");
    }

    private static byte[] packed(String steps) throws IOException {
        byte[] body = TEXT;
        for (String step : steps.split(" ", -1)) {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            try (OutputStream packer = step.equals("gzip")
                    ? new GZIPOutputStream(bytes)
                    : new DeflaterOutputStream(bytes, new Deflater(6, step.equals("raw")))) {
                packer.write(body);
            }
            body = bytes.toByteArray();
        }
        return body;
    }
}
