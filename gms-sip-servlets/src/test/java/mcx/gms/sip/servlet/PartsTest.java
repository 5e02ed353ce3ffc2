package mcx.gms.sip.servlet;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import mcx.gms.server.Refusal;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Splitting SIP bodies. */
class PartsTest {

    @ParameterizedTest
    @ValueSource(
            strings = {
                "multipart/mixed;boundary=a-1",
                "multipart/mixed; boundary=a-1",
                "Multipart/Mixed; x=y; Boundary=\"a-1\""
            })
    void partsAreFoundByTypeWhateverTheBoundaryLooksLike(String type) {
        String body =
                "preamble|--a-1|content-type: Text/One;charset=utf-8||1|--a-1|Content-Type: text/two|Content-ID: <x>||2|--a-1--";

        for (String lineEnd : List.of("\r\n", "\n")) {
            Parts parts = Parts.parse(type, body.replace("|", lineEnd).getBytes(UTF_8));
            assertThat(parts.of("text/one").orElseThrow()).asString().isEqualTo("1");
            assertThat(parts.of("text/two").orElseThrow()).asString().isEqualTo("2");
        }
    }

    /** A bar is a line end, and each character a byte. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "c : A / B+XML ; Charset = \"ISO-8859-1\"||<a>ö</a>",
                "Content-Type: a/b+xml;charset=latin1||<?xml version='1.0' encoding='ISO-8859-1'?><a>ö</a>",
                "Content-Type: a/b+xml;charset=utf-16be||\0<\0a\0>\0ö\0<\0/\0a\0>",
                "Content-Type: a/b+xml;charset=latin1||ï»¿<a>Ã¶</a>",
                "Content-Type:| a/b+xml|Content-Transfer-Encoding: BASE64||PGE+w7Y8|L2E+",
                "Content-Type: a/b+xml|Content-Transfer-Encoding: quoted-printable||<a>=C3=B6=|</a>",
                "Content-Type: multipart/related;boundary=c||--c|Content-Type: a/b+xml||<a>Ã¶</a>|--c--",
                "c: a/b+xml|e: br|Content-Disposition: render;handling=optional||?|--b|c: a/b+xml||<a>Ã¶</a>"
            })
    void aPartIsReadAsItsHeadersSay(String part) {
        assertThat(withPart(part).xml("a/b+xml", 4).orElseThrow().text()).endsWith("<a>ö</a>");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '#', textBlock = """
            c: a/b+xml;charset=klingon||<a/>                           # charset 'klingon'
            c: a/b+xml;charset=utf-16||<a/>.                           # not valid UTF-16
            c: a/b|Content-Transfer-Encoding: x-uuencode||a            # 'x-uuencode'
            c: a/b|Content-Transfer-Encoding: base64||a?               # not valid base64
            c: a/b|Content-Encoding: br||a                             # 'br'
            c: a/b|Content-Disposition: signal;handling=required||a    # 'a/b'
            c: multipart/mixed;boundary=c||--c|c: multipart/mixed;boundary=d||--d|c: multipart/mixed;boundary=e||--e||a # nested
            """)
    void aPartThatCannotBeReadIsRefusedWithTheCause(String part, String cause) {
        assertThatThrownBy(() -> withPart(part)).isInstanceOf(Refusal.class).hasMessageContaining(cause);
    }

    private static Parts withPart(String part) {
        return Parts.parse(
                "multipart/mixed;boundary=b",
                ("--b|" + part + "|--b--").replace("|", "\r\n").getBytes(ISO_8859_1));
    }

    @Test
    void theNumberOfPartsIsLimited() {
        byte[] body = "--b\r\n\r\nx\r\n".repeat(17).getBytes(UTF_8);

        assertThatThrownBy(() -> Parts.parse("multipart/mixed;boundary=b", body))
                .hasMessageContaining("more than 16 parts");
    }

    /** Anything but a refusal would reach the client as a 500. */
    @Property(seed = "1", tries = 10_000)
    void anyBodyIsSplitOrRefused(@ForAll("types") String type, @ForAll("bodies") String body) {
        try {
            Parts.parse(type, body.getBytes(UTF_8))
                    .of("a/b")
                    .ifPresent(part -> assertThat(part).hasSizeLessThanOrEqualTo(body.getBytes(UTF_8).length));
        } catch (Refusal refusal) {
            assertThat(refusal.getMessage()).contains("body");
        }
    }

    @Provide
    Arbitrary<String> types() {
        return Arbitraries.of("", "=", "=b", "=b", "=b", "=\"b", "=\"\"", "=é", "=" + "b".repeat(5000))
                .map(rest -> "multipart/mixed;boundary" + rest);
    }

    @Provide
    Arbitrary<String> bodies() {
        Arbitrary<String> pieces = Arbitraries.of(
                "--b\r\n",
                "\r\n--b\r\n",
                "--b--",
                "\r\n",
                "\r\n",
                "\n",
                "\r",
                "--",
                "Content-Type: a/b\r\n",
                "Content-Type: multipart/mixed;boundary=b\r\n",
                "Content-Type:",
                "Content-Transfer-Encoding: base64\r\n",
                "Content-Length: -1\r\n",
                " ",
                ":",
                "x".repeat(5000));
        return Arbitraries.oneOf(pieces, pieces, pieces, Arbitraries.strings().ofMaxLength(3))
                .list()
                .ofMaxSize(12)
                .map(list -> String.join("", list));
    }
}
