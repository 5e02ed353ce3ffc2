package mcx.gms.sip.container;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Reading heads and their values. */
class SipHeadTest {

    @Test
    void aHeaderIsFoundHoweverItIsSpelt() {
        SipHead head = SipHead.parse("\r\nREGISTER sip:a SIP/2.0\r\nM \t:\r\n <sip:a,b@c> ,\r\n\t\"x,\\\"<\" <sip:d>\n"
                + "no header\r\ncontact:sip:e ; Expires = 007\r\n\r\nContact: <sip:body>\r\n");

        assertThat(head.method()).isEqualTo("REGISTER");
        assertThat(head.status()).isEmpty();
        assertThat(head.values("Contact"))
                .extracting(HeaderValue::value)
                .containsExactly("sip:a,b@c", "sip:d", "sip:e");
        assertThat(head.values("Contact").get(2).number("expires")).contains(7L);
        assertThat(SipHead.parse("sip/2.0 200 \r\n").status()).contains(200);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            SIP / 2.0 / UDP  a : 5 ; Branch = b ;rport | SIP/2.0/UDP a:5;branch=b;rport
            "a ; b"<sip:c;lr> ; TAG=a%zzb              | "a ; b" <sip:c;lr>;tag=a%zzb
            * ; +g.x = "a , b" ; require               | *;+g.x="a , b";require
            399  a  "b : c"                            | 399 a "b : c"
            """)
    void aValueHasAPlainForm(String written, String plain) {
        assertThat(HeaderValue.listOf(written)).singleElement().hasToString(plain);
    }

    @Test
    void parametersAreUnquotedAndNeverDecoded() {
        HeaderValue value = HeaderValue.parse("<sip:a;x=uri>;X=\"<a\\\";%41>\";flag;n=99999999999999999999999");

        assertThat(value.parameter("x")).contains("<a\";%41>");
        assertThat(value.parameter("FLAG")).contains("");
        assertThat(value.number("n")).contains(4294967295L);
        assertThat(value.uri()).isEqualTo("sip:a;x=uri");
        assertThat(HeaderValue.parse("tel:1;phone-context=a").uri()).isEqualTo("tel:1;phone-context=a");
    }

    @Property(seed = "1", tries = 20_000)
    void anyTextIsReadAndNoValueHoldsALineFeed(
            @ForAll @StringLength(max = 14) @Chars({'a', ':', ';', ',', '=', '"', '\\', '<', '>', ' ', '\r', '\n', '/'})
                    String text) {
        List<HeaderValue> values = SipHead.parse("A b SIP/2.0\r\nx:" + text).values("x");

        assertThat(values).allSatisfy(value -> {
            assertThat(value.toString()).doesNotContain("\n");
            assertThat(value.parameter("a").orElse("")).hasSizeLessThan(text.length());
        });
    }
}
