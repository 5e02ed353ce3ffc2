package mcx.gms.sip.container.stack;

import gov.nist.javax.sip.header.Expires;
import gov.nist.javax.sip.header.SIPHeader;
import gov.nist.javax.sip.parser.HeaderParser;
import gov.nist.javax.sip.parser.ParserFactory;
import java.math.BigInteger;
import java.text.ParseException;
import java.util.stream.Stream;

/** Replaces those of JAIN-SIP's header parsers that refuse what the servlet writes into responses. */
public final class HeaderParsers {

    private HeaderParsers() {}

    public static void install() {
        ParserFactory.addToParserTable("expires", LongExpires.class);
        ParserFactory.addToParserTable("warning", WarningParser.class);
        Stream.of("min-expires", "p-asserted-identity")
                .forEach(name -> ParserFactory.addToParserTable(name, PlainText.class));
    }

    /** Leaves the value to the application. */
    public static final class PlainText extends HeaderParser {

        public PlainText(String header) {
            super(header);
        }
    }

    /** 3GPP uses 4294967295, which is no {@code int}. A larger number counts as that one (RFC 3261 10.2.1). */
    public static final class LongExpires extends HeaderParser {
        private static final BigInteger LARGEST = BigInteger.valueOf(0xFFFF_FFFFL);

        private final String value;

        public LongExpires(String header) {
            super(header);
            value = header.substring(header.indexOf(':') + 1).strip();
        }

        @Override
        public SIPHeader parse() throws ParseException {
            if (!value.matches("\\d{1,40}")) {
                throw new ParseException("Expires is not a number of seconds", 0);
            }
            long seconds = new BigInteger(value).min(LARGEST).longValue();
            return new Expires() {
                @Override
                public int getExpires() {
                    return (int) Math.min(seconds, Integer.MAX_VALUE);
                }

                @Override
                protected StringBuilder encodeBody(StringBuilder text) {
                    return text.append(seconds);
                }
            };
        }
    }
}
