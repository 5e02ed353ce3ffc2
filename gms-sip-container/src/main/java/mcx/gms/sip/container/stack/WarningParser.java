package mcx.gms.sip.container.stack;

import gov.nist.javax.sip.header.SIPHeader;
import gov.nist.javax.sip.header.Warning;
import gov.nist.javax.sip.header.WarningList;
import gov.nist.javax.sip.parser.HeaderParser;
import java.text.ParseException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.sip.InvalidArgumentException;

/** Reads Warning (RFC 3261 20.43). JAIN-SIP's own parser refuses an IPv6 address as the agent. */
public final class WarningParser extends HeaderParser {
    private static final Pattern VALUE =
            Pattern.compile("\\s*+(\\d{3})\\s++([^\\s\"]++)\\s*+\"((?:[^\"\\\\]++|\\\\.)*+)\"\\s*+(?:,|$)");

    private final String values;

    public WarningParser(String header) {
        super(header);
        values = header.substring(header.indexOf(':') + 1).strip();
    }

    @Override
    public SIPHeader parse() throws ParseException {
        WarningList warnings = new WarningList();
        Matcher value = VALUE.matcher(values);
        for (int start = 0; start < values.length(); start = value.end()) {
            if (!value.region(start, values.length()).lookingAt()) {
                throw new ParseException("A warning is not a code, an agent and a quoted text", start);
            }
            Warning warning = new Warning();
            try {
                warning.setCode(Integer.parseInt(value.group(1)));
            } catch (InvalidArgumentException e) {
                throw new ParseException("A warning's code starts with 0", start);
            }
            warning.setAgent(value.group(2));
            warning.setText(value.group(3));
            warnings.add(warning);
        }
        return warnings;
    }
}
