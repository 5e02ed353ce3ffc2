package mcx.gms.sip.servlet;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.regex.Pattern;
import mcx.gms.sip.container.SipHead;

/** A SIP message that is the body of another, or a part of that (RFC 3261 27.5). */
final class EnclosedMessage {

    static final String MEDIA_TYPE = "message/sip";

    private static final Pattern EMPTY_LINE = Pattern.compile("\r?\n\r?\n");

    private final SipHead head;
    private final String body;
    private final int maxBytes;

    EnclosedMessage(byte[] message, int maxBytes) {
        String[] headAndBody = EMPTY_LINE.split(new String(message, ISO_8859_1).stripLeading(), 2);
        this.head = SipHead.parse(headAndBody[0].getBytes(ISO_8859_1));
        this.body = headAndBody.length == 2 && !headAndBody[1].isBlank() ? headAndBody[1] : "";
        this.maxBytes = maxBytes;
    }

    SipHead head() {
        return head;
    }

    /**
     * Its body, unpacked but not yet {@link SipRequest#opened opened}. The enclosing part ends it, whatever its
     * Content-Length says: a core that rewrites a message may leave that as it was.
     */
    Parts parts() {
        return Parts.of(head, body.getBytes(ISO_8859_1), maxBytes);
    }
}
